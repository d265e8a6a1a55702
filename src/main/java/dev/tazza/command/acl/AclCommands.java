package dev.tazza.command.acl;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Command.container;
import static dev.tazza.engine.Flag.ADMIN;
import static dev.tazza.engine.Flag.LOADING;
import static dev.tazza.engine.Flag.NO_SCRIPT;
import static dev.tazza.engine.Flag.STALE;

import dev.tazza.acl.AclCategory;
import dev.tazza.acl.DenialLog;
import dev.tazza.acl.InvalidRuleException;
import dev.tazza.acl.User;
import dev.tazza.acl.UserFiles;
import dev.tazza.acl.Users;
import dev.tazza.bytes.Slice;
import dev.tazza.config.type.FileErrors;
import dev.tazza.config.type.InvalidSettingException;
import dev.tazza.engine.Call;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandRunner;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Group;
import dev.tazza.engine.access.AccessControl;
import dev.tazza.engine.access.Permissions;
import dev.tazza.resp.CommandError;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Managing users, and seeing what they were denied. */
public final class AclCommands implements CommandFamily {
    private static final Logger LOG = LoggerFactory.getLogger(AclCommands.class);

    private static final int DEFAULT_PASSWORD_BITS = 256;
    private static final int MAX_PASSWORD_BITS = 4096;
    private static final int DEFAULT_LOG_ENTRIES = 10;

    private final AccessControl access;
    private final Users users;
    private final UserFiles files;
    private final DenialLog log;
    private final CommandRunner runner;

    public AclCommands(AccessControl access, UserFiles files, DenialLog log, CommandRunner runner) {
        this.access = access;
        this.files = files;
        this.log = log;
        this.runner = runner;
        users = access.users();
    }

    @Override
    public Group group() {
        return Group.SERVER;
    }

    @Override
    public void declare(CommandTable table) {
        String[] everyNode = {"request_policy:all_nodes", "response_policy:all_succeeded"};
        table.add(container("acl").since("6.0.0").summary("Manages users and what they may do."));
        table.add(subcommand("cat", -2, call -> categories(call, table))
                .syntax("[category]")
                .summary("Lists the categories, or the commands in one."));
        table.add(subcommand("deluser", -3, this::deleteUsers)
                .flags(ADMIN)
                .tips(everyNode)
                .syntax("username [username ...]")
                .summary("Removes users and closes their connections."));
        table.add(subcommand("dryrun", -4, call -> dryRun(call, table))
                .flags(ADMIN)
                .since("7.0.0")
                .syntax("username command [arg [arg ...]]")
                .summary("Says whether a user may run a command, without running it."));
        table.add(subcommand("genpass", -2, this::generatePassword)
                .syntax("[bits:integer]")
                .summary("Returns a random password in hexadecimal."));
        table.add(subcommand("getuser", 3, this::getUser)
                .flags(ADMIN)
                .syntax("username")
                .summary("Describes a user, field by field."));
        table.add(subcommand("list", 2, call -> list(call, User::describe))
                .flags(ADMIN)
                .summary("Returns each user as a line of an ACL file."));
        table.add(subcommand("load", 2, this::load)
                .flags(ADMIN)
                .summary("Replaces all users with those of the ACL file."));
        table.add(subcommand("log", -2, this::log)
                .flags(ADMIN)
                .syntax("[count:integer | RESET]")
                .summary("Returns recent denials, or forgets them."));
        table.add(subcommand("save", 2, this::save)
                .flags(ADMIN)
                .tips(everyNode)
                .summary("Writes all users to the ACL file."));
        table.add(subcommand("setuser", -3, this::setUser)
                .flags(ADMIN)
                .tips(everyNode)
                .syntax("username [rule [rule ...]]")
                .summary("Applies rules to a user, which it creates if need be."));
        table.add(subcommand("users", 2, call -> list(call, User::name))
                .flags(ADMIN)
                .summary("Lists the names of the users."));
        table.add(subcommand("whoami", 2, this::whoAmI).summary("Names the connection's user."));
        table.add(CommandTable.help("acl").since("6.0.0"));
    }

    private static Declaration subcommand(String name, int arity, Command.Handler handler) {
        return command("acl|" + name, handler)
                .arity(arity)
                .flags(NO_SCRIPT, LOADING, STALE)
                .since("6.0.0");
    }

    private void setUser(Call call) {
        String name = call.arg(2).toString();
        if (!Users.isValidName(name)) {
            throw CommandError.of("Usernames can't contain spaces or null characters");
        }
        try {
            users.set(name, wordsFrom(call, 3));
        } catch (InvalidRuleException e) {
            throw CommandError.of(e.forSender());
        }
        access.usersChanged();
        call.reply().ok();
    }

    private void deleteUsers(Call call) {
        List<String> names = wordsFrom(call, 2);
        if (names.contains(Users.DEFAULT)) {
            throw CommandError.of("The 'default' user cannot be removed");
        }
        int removed = 0;
        for (String name : names) {
            removed += users.remove(name) ? 1 : 0;
        }
        access.usersChanged();
        call.reply().integer(removed);
    }

    private void getUser(Call call) {
        User user = users.find(call.arg(2).toString());
        if (user == null) {
            call.reply().nil();
        } else {
            AclReplies.user(call.reply(), user.rules());
        }
    }

    private void list(Call call, Function<User, String> form) {
        call.reply().bulks(users.all().stream().map(form).toList());
    }

    private void whoAmI(Call call) {
        User user = call.client().user();
        call.reply().bulkOrNil(user == null ? null : Slice.of(user.name()));
    }

    private void load(Call call) {
        requireAclFile();
        try {
            files.loadAclFile();
        } catch (InvalidSettingException e) {
            throw CommandError.of(e.reason());
        }
        access.usersChanged();
        call.reply().ok();
    }

    private void save(Call call) {
        requireAclFile();
        try {
            files.saveAclFile();
        } catch (IOException e) {
            LOG.warn("Writing ACL file for ACL SAVE: {}", FileErrors.describe(e));
            throw CommandError.of(
                    "There was an error trying to save the ACLs. Please check the server logs for more information");
        }
        call.reply().ok();
    }

    private void requireAclFile() {
        if (!files.hasAclFile()) {
            throw CommandError.of("This Redis instance is not configured to use an ACL file. You may want to specify"
                    + " users via the ACL SETUSER command and then issue a CONFIG REWRITE (assuming you have a Redis"
                    + " configuration file set) in order to store users in the Redis configuration.");
        }
    }

    private static void categories(Call call, CommandTable table) {
        if (!hasOptionalArgument(call)) {
            call.reply()
                    .bulks(Arrays.stream(AclCategory.values())
                            .map(AclCategory::word)
                            .toList());
            return;
        }
        AclCategory category = AclCategory.named(call.arg(2).toString());
        if (category == null) {
            throw CommandError.of("Unknown category '" + call.arg(2).abbreviate(128) + "'");
        }
        call.reply()
                .bulks(table.all().stream()
                        .filter(command -> command.categories().contains(category))
                        .map(Command::name)
                        .toList());
    }

    private void generatePassword(Call call) {
        long bits = hasOptionalArgument(call) ? call.longArg(2) : DEFAULT_PASSWORD_BITS;
        if (bits <= 0 || bits > MAX_PASSWORD_BITS) {
            throw CommandError.of("ACL GENPASS argument must be the number of bits for the output password,"
                    + " a positive number up to " + MAX_PASSWORD_BITS);
        }
        byte[] secret = new byte[(int) (bits + 7) / 8];
        new SecureRandom().nextBytes(secret);
        call.reply().bulk(HexFormat.of().formatHex(secret).substring(0, (int) (bits + 3) / 4));
    }

    private void log(Call call) {
        boolean given = hasOptionalArgument(call);
        if (given && call.arg(2).is("RESET")) {
            log.clear();
            call.reply().ok();
            return;
        }
        List<DenialLog.Entry> entries = log.newest(given ? Math.max(0, call.longArg(2)) : DEFAULT_LOG_ENTRIES);
        call.reply().array(entries.size());
        entries.forEach(entry -> AclReplies.denial(call.reply(), entry, call.nowMillis()));
    }

    private void dryRun(Call call, CommandTable table) {
        User user = users.find(call.arg(2).toString());
        if (user == null) {
            throw CommandError.of("User '" + call.arg(2) + "' not found");
        }
        List<Slice> words = call.copyOfArgs().subList(3, call.count());
        if (table.find(words) == null) {
            throw CommandError.of("Command '" + words.get(0) + "' not found");
        }
        Call trial = runner.describe(call.client(), words);
        Permissions.Refusal refusal = Permissions.refusal(user, trial);
        if (refusal == null) {
            call.reply().ok();
        } else {
            call.reply().bulk(refusal.explain(user, trial));
        }
    }

    private static boolean hasOptionalArgument(Call call) {
        call.requireAtMost(3);
        return call.count() == 3;
    }

    private static List<String> wordsFrom(Call call, int first) {
        return IntStream.range(first, call.count())
                .mapToObj(i -> call.arg(i).toString())
                .toList();
    }
}
