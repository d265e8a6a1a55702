package dev.tazza.acl;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.tazza.bytes.Digests;
import dev.tazza.bytes.Slice;
import java.security.MessageDigest;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The passwords of one user, of which only the SHA-256 is kept. */
final class Passwords {
    private final Set<String> hashes = new LinkedHashSet<>();
    private boolean anyWillDo;

    Passwords copy() {
        Passwords copy = new Passwords();
        copy.hashes.addAll(hashes);
        copy.anyWillDo = anyWillDo;
        return copy;
    }

    boolean anyWillDo() {
        return anyWillDo;
    }

    List<String> hashes() {
        return List.copyOf(hashes);
    }

    void reset(boolean acceptAny) {
        hashes.clear();
        anyWillDo = acceptAny;
    }

    /** The first character says whether to add or remove, and whether the rest is a password or its hash. */
    void apply(String rule) {
        char sign = rule.charAt(0);
        String hash = sign == '>' || sign == '<' ? hash(Slice.of(rule.substring(1))) : rule.substring(1);
        if (!hash.matches("[0-9a-f]{64}")) {
            throw new InvalidRuleException("The password hash must be exactly 64 characters"
                    + " and contain only lowercase hexadecimal characters");
        }
        if (sign == '>' || sign == '#') {
            hashes.add(hash);
            anyWillDo = false;
        } else if (!hashes.remove(hash)) {
            throw new InvalidRuleException("The password you are trying to remove from the user does not exist");
        }
    }

    /** The time taken tells nothing of which hash matched, or how much of one. */
    boolean accept(Slice password) {
        byte[] offered = hash(password).getBytes(ISO_8859_1);
        boolean matched = anyWillDo;
        for (String hash : hashes) {
            matched |= MessageDigest.isEqual(offered, hash.getBytes(ISO_8859_1));
        }
        return matched;
    }

    private static String hash(Slice password) {
        return Digests.hex(Digests.sha256(), password);
    }
}
