package dev.tazza.acl;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.config.Directive;
import dev.tazza.config.Settings;
import dev.tazza.config.file.ConfigReader;
import dev.tazza.config.file.TextFile;
import dev.tazza.config.type.FileErrors;
import dev.tazza.config.type.InvalidSettingException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Users in files: the ACL file, or the {@code user} lines of the configuration. A server has one or the other. */
public final class UserFiles {
    private static final int MAX_REPORTED_ERRORS = 20;

    private final Users users;
    private final Settings settings;

    public UserFiles(Users users, Settings settings) {
        this.users = users;
        this.settings = settings;
    }

    public boolean hasAclFile() {
        return !settings.security.aclfile.isEmpty();
    }

    /** Throws {@link InvalidSettingException} if anything is wrong. */
    public void loadAtStart() {
        List<Directive> declared = settings.launch.users();
        if (!hasAclFile()) {
            loadDeclared(declared);
        } else if (declared.isEmpty()) {
            loadAclFile();
        } else {
            throw declared.get(0).error("users come from `user` lines or from `aclfile`, not both");
        }
    }

    /** Replaces all users, or throws {@link InvalidSettingException} and changes none. */
    public void loadAclFile() {
        String source = settings.security.aclfile.format();
        List<String> lines;
        try {
            lines = TextFile.read(aclFile());
        } catch (IOException e) {
            throw new InvalidSettingException(
                    "Error loading ACLs, opening file '" + source + "': " + FileErrors.describe(e));
        }
        Map<String, Rules> loaded = new HashMap<>();
        List<String> errors = new ArrayList<>();
        for (int i = 0; i < lines.size() && errors.size() < MAX_REPORTED_ERRORS; i++) {
            String line = lines.get(i);
            String error = line.isBlank() || line.stripLeading().startsWith("#")
                    ? null
                    : readLine(line, source, i + 1, loaded);
            if (error != null) {
                errors.add(error + ". ");
            }
        }
        if (!errors.isEmpty()) {
            throw new InvalidSettingException(String.join("", errors)
                    + "WARNING: ACL errors detected, no change to the previously active ACL rules was performed");
        }
        users.replaceAll(loaded);
    }

    public void saveAclFile() throws IOException {
        TextFile.replace(aclFile(), users.all().stream().map(User::describe).toList());
    }

    /** What CONFIG REWRITE writes. */
    public List<String> configurationLines() {
        return hasAclFile()
                ? List.of()
                : users.all().stream().map(user -> quoteWords(user.describe())).toList();
    }

    private Path aclFile() {
        return settings.general.dir.resolve(settings.security.aclfile);
    }

    /** Returns what is wrong with the line, if anything. An ACL file has no quoting. */
    private @Nullable String readLine(String line, String source, int number, Map<String, Rules> loaded) {
        List<String> words = List.of(line.replaceFirst("^\\s+", "").split("\\s+", 0));
        if (words.size() < 2 || !words.get(0).equalsIgnoreCase("user")) {
            return source + ":" + number + " should start with user keyword followed by the username"
                    + ConfigReader.hintIfInvisible(words.get(0));
        }
        String name = words.get(1);
        try {
            Rules earlier = loaded.put(name, users.parse(name, words.subList(2, words.size())));
            return earlier == null ? null : "WARNING: Duplicate user '" + name + "' found on line " + number;
        } catch (InvalidRuleException e) {
            return source + ":" + number + ": " + e.forLog();
        }
    }

    /** A user of an included file may be declared again in another, as CONFIG REWRITE does. The later one stands. */
    private void loadDeclared(List<Directive> declared) {
        Map<String, Rules> loaded = new HashMap<>();
        Set<List<String>> seen = new HashSet<>();
        for (Directive directive : declared) {
            List<String> words = directive.arguments();
            String name = words.get(0);
            String context = "Error in user declaration '" + name + "': ";
            if (!seen.add(List.of(directive.source(), name))) {
                throw directive.error(
                        context + "Duplicate user found. A user can only be defined once in config files");
            }
            try {
                loaded.put(name, users.parse(name, words.subList(1, words.size())));
            } catch (InvalidRuleException e) {
                throw directive.error(context + e.forLog());
            }
        }
        users.replaceAll(loaded);
    }

    private static String quoteWords(String line) {
        return Arrays.stream(line.split(" ", -1))
                .map(word -> word.matches("[!-~&&[^\"']]+") ? word : Words.quote(Slice.of(word)))
                .collect(Collectors.joining(" "));
    }
}
