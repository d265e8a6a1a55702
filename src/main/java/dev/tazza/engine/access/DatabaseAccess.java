package dev.tazza.engine.access;

import dev.tazza.acl.AclCategory;
import dev.tazza.acl.DatabaseRules;
import dev.tazza.bytes.Longs;
import dev.tazza.engine.Call;
import dev.tazza.engine.Command;
import dev.tazza.engine.KeyFlag;
import dev.tazza.engine.transaction.Transaction;
import java.util.Collections;
import java.util.Set;

/** Finds the databases that a call reaches, and judges them by a selector's rules. */
final class DatabaseAccess {
    static final int ALLOWED = -1;

    /** These read or replace the data of every database. */
    private static final Set<String> SERVER_WIDE =
            Set.of("flushall", "sync", "psync", "replicaof", "slaveof", "monitor", "debug");

    private static final Set<AclCategory> DATA = Set.of(AclCategory.KEYSPACE, AclCategory.READ, AclCategory.WRITE);

    private DatabaseAccess() {}

    /** The argument that names a database that is denied, 0 if the call implies one, or else {@link #ALLOWED}. */
    static int denied(DatabaseRules rules, Call call) {
        Command command = call.command();
        if (SERVER_WIDE.contains(command.name())) {
            return rules.allowsEach(call.db().databaseCount()) ? ALLOWED : 0;
        }
        int named = switch (command.name()) {
            case "select", "swapdb" -> deniedAmong(rules, call, 1);
            case "move" -> deniedAmong(rules, call, 2);
            // Every number among the options of COPY follows a DB, wherever that stands.
            case "copy" -> deniedAmong(rules, call, 3);
            default -> ALLOWED;
        };
        return named == ALLOWED && usesSelected(command) && !rules.allows(Transaction.databaseFor(call.client()))
                ? 0
                : named;
    }

    private static boolean usesSelected(Command command) {
        return !command.name().equals("swapdb")
                && (!Collections.disjoint(command.categories(), DATA)
                        || command.keySpecs().stream()
                                .anyMatch(spec -> !spec.flags().contains(KeyFlag.NOT_KEY)));
    }

    /** What is no database's number is left for the command to refuse. */
    private static int deniedAmong(DatabaseRules rules, Call call, int first) {
        for (int i = first; i < call.count(); i++) {
            long index = Longs.isLong(call.arg(i)) ? Longs.parse(call.arg(i)) : -1;
            if (index >= 0 && index < call.db().databaseCount() && !rules.allows((int) index)) {
                return i;
            }
        }
        return ALLOWED;
    }
}
