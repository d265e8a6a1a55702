package dev.tazza.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.acl.User;
import dev.tazza.acl.UserFiles;
import dev.tazza.acl.Users;
import dev.tazza.config.Settings;
import dev.tazza.config.type.InvalidSettingException;
import dev.tazza.engine.access.TableCatalog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** An ACL file is refused and changes no user, or gives users whose description loads as the same. */
final class AclFileTarget extends ServerTarget {
    private final Path file;
    private final Users users;
    private final UserFiles files;

    AclFileTarget(Path directory) {
        super(directory);
        file = directory.resolve("users.acl");
        Settings settings = new Settings();
        settings.set("dir", directory.toString());
        settings.security.aclfile.parse("users.acl");
        users = new Users(new TableCatalog(server.table()), settings.security);
        files = new UserFiles(users, settings);
    }

    @Override
    public List<String> seeds() {
        return List.of(
                "user default on nopass ~* &* +@all\nuser ann on >secret <secret -@all +get "
                        + "+config|get +select|0 %R~a:*\n",
                "\357\273\277USER bob off #" + "ab".repeat(32)
                        + " resetchannels &news.* (+set %W~b*) clearselectors\r\n\r\n",
                "user cy reset allkeys allchannels allcommands -@dangerous sanitize-payload ( "
                        + "+@read %RW~c ) resetpass\n");
    }

    @Override
    public boolean accepts(String input) throws IOException {
        List<String> before = described();
        try {
            load(input);
        } catch (InvalidSettingException refused) {
            assertEquals(before, described());
            return false;
        }
        List<String> loaded = described();
        load(String.join("\n", loaded));
        assertEquals(loaded, described());
        return true;
    }

    private void load(String text) throws IOException {
        Files.deleteIfExists(file);
        Files.writeString(file, text, ISO_8859_1);
        files.loadAclFile();
    }

    private List<String> described() {
        return users.all().stream().map(User::describe).toList();
    }
}
