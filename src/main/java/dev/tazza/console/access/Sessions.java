package dev.tazza.console.access;

import dev.tazza.acl.Rules;
import dev.tazza.acl.User;
import dev.tazza.bytes.Digests;
import dev.tazza.bytes.Slice;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.access.AccessControl;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Who has signed in. A session is named by a random token that the page sends in a header. A cookie would not do: a
 * browser gives it to every port of the host, and sends it along with requests that other sites make.
 */
public final class Sessions {
    /** One more ends the one that has been idle longest. */
    public static final int MAX_SESSIONS = 256;

    public static final Duration MAX_IDLE = Duration.ofHours(8);

    private static final int TOKEN_BYTES = 32;
    private static final int UNAUTHORIZED = 401;

    private record Session(User user, String passwordHash, long usedAtMillis) {}

    private final AccessControl access;
    private final CommandTable table;
    private final InstantSource clock;

    /** By the digest of the token, so that a lookup's time tells nothing of it. The least recently used is first. */
    private final Map<String, Session> sessions = new LinkedHashMap<>();

    public Sessions(AccessControl access, CommandTable table, InstantSource clock) {
        this.access = access;
        this.table = table;
        this.clock = clock;
    }

    public void checkProtectedMode(boolean loopback) {
        if (!loopback && access.isProtected()) {
            throw Refusal.forbidden("The server is in protected mode, and answers only its own machine. To let others"
                    + " in, set a password with requirepass or, if the network is private, set protected-mode no.");
        }
    }

    /** Returns the token of a new session. A failure goes into ACL LOG, with {@code address}. */
    public String signIn(Slice username, Slice password, String address) {
        User user = access.users().authenticate(username.toString(), password);
        if (user == null) {
            access.recordFailedSignIn("console", address, username, clock.millis());
            throw new Refusal(UNAUTHORIZED, "The user name or the password is wrong, or the user is disabled.");
        }
        if (sessions.size() == MAX_SESSIONS) {
            sessions.remove(sessions.keySet().iterator().next());
        }
        byte[] secret = new byte[TOKEN_BYTES];
        new SecureRandom().nextBytes(secret);
        String token = HexFormat.of().formatHex(secret);
        sessions.put(digest(Slice.of(token)), new Session(user, digest(password), clock.millis()));
        return token;
    }

    public void signOut(String token) {
        sessions.remove(digest(Slice.of(token)));
    }

    /** The user of a session, or for an empty token the default user if that needs no password. */
    public Viewer viewer(String token) {
        if (token.isEmpty()) {
            if (access.needsPassword()) {
                throw new Refusal(UNAUTHORIZED, "Sign in to use the console.");
            }
            return new Viewer(access.users().defaultUser(), table);
        }
        String name = digest(Slice.of(token));
        Session session = sessions.remove(name);
        if (session == null || !holds(session)) {
            throw new Refusal(UNAUTHORIZED, "The session has ended. Sign in again.");
        }
        sessions.put(name, new Session(session.user, session.passwordHash, clock.millis()));
        return new Viewer(session.user, table);
    }

    /** A session lasts only while its user could sign in again with the same password. */
    private boolean holds(Session session) {
        Rules rules = session.user.rules();
        return clock.millis() - session.usedAtMillis < MAX_IDLE.toMillis()
                && session.user.equals(access.users().find(session.user.name()))
                && rules.isEnabled()
                && (rules.takesAnyPassword() || rules.passwordHashes().contains(session.passwordHash));
    }

    private static String digest(Slice secret) {
        return Digests.hex(Digests.sha256(), secret);
    }
}
