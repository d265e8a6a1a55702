package dev.tazza.engine.access;

import dev.tazza.acl.DenialLog;
import dev.tazza.acl.DenialLog.Reason;
import dev.tazza.acl.Rules;
import dev.tazza.acl.User;
import dev.tazza.acl.Users;
import dev.tazza.bytes.Slice;
import dev.tazza.config.SecuritySettings;
import dev.tazza.config.TlsSettings.UserField;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.ClientFlag;
import dev.tazza.engine.Clients;
import dev.tazza.engine.CommandRunner;
import dev.tazza.engine.Flag;
import dev.tazza.engine.Gates;
import dev.tazza.engine.pubsub.Subscriber;
import dev.tazza.engine.pubsub.SubscriptionKind;
import dev.tazza.engine.report.ClientInfo;
import dev.tazza.engine.report.InfoSections;
import dev.tazza.resp.CommandError;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Objects;

/** Signs clients in and stops what their users may not do. Its gates are up only while there is something to stop. */
public final class AccessControl {
    /** Of a name or a key in the log of denials. */
    private static final int MAX_LOGGED_BYTES = 4096;

    private static final String PROTECTED_MODE = "DENIED Redis is running in protected mode because protected mode is"
            + " enabled and no password is set for the default user. In this mode connections are only accepted from"
            + " the loopback interface. To let other machines in, set a password with 'requirepass' or, if the network"
            + " is private, set 'protected-mode no': in the configuration file, as a flag, or with CONFIG SET over"
            + " the loopback interface.";

    private final Users users;
    private final DenialLog log;
    private final Clients clients;
    private final Gates gates;
    private final CommandRunner runner;
    private final SecuritySettings settings;

    public AccessControl(
            Users users, DenialLog log, Clients clients, Gates gates, CommandRunner runner, SecuritySettings settings) {
        this.users = users;
        this.log = log;
        this.clients = clients;
        this.gates = gates;
        this.runner = runner;
        this.settings = settings;
    }

    public Users users() {
        return users;
    }

    /** Whether other machines are turned away. */
    public boolean isProtected() {
        return settings.protectedMode.get() && users.defaultUser().rules().takesAnyPassword();
    }

    /** Meets a new connection. */
    public void greet(Client client) {
        if (isProtected() && !client.ends().loopback()) {
            throw new CommandError(PROTECTED_MODE);
        }
        signOut(client);
    }

    /** Makes the call's client that user, or logs the attempt and throws. */
    public void signIn(Call call, Slice username, Slice password) {
        User user = users.authenticate(username.toString(), password);
        if (user == null) {
            record(call, Reason.AUTH, call.arg(0), username.abbreviate(MAX_LOGGED_BYTES));
            throw new CommandError("WRONGPASS invalid username-password pair or user is disabled.");
        }
        call.client().actAs(user, true);
    }

    /** Makes a new client the first enabled user that its certificate names, or logs that there is none. */
    public void signIn(Client client, X509Certificate certificate, UserField field, long nowMillis) {
        List<String> names = CertificateNames.of(certificate, field);
        for (String name : names) {
            User user = users.find(name);
            if (user != null && user.rules().isEnabled()) {
                client.actAs(user, true);
                return;
            }
        }
        if (!names.isEmpty()) {
            String name = Slice.of(names.get(names.size() - 1)).abbreviate(MAX_LOGGED_BYTES);
            log.add(new DenialLog.Denial(Reason.TLS_CERT, "toplevel", "", name), ClientInfo.line(client), nowMillis);
        }
    }

    /** Logs an attempt that came by way of {@code name}, and not from a client. */
    public void recordFailedSignIn(String name, String address, Slice username, long nowMillis) {
        // Libraries parse this line, so it has every field that a client's has.
        String line = ClientInfo.line(clients.internal(Client.Kind.NORMAL))
                .replace(" addr= ", " addr=" + address + " ")
                .replace(" name= ", " name=" + name + " ");
        log.add(
                new DenialLog.Denial(Reason.AUTH, "toplevel", "AUTH", username.abbreviate(MAX_LOGGED_BYTES)),
                line,
                nowMillis);
    }

    /** Puts a client back as it was when it connected. */
    public void signOut(Client client) {
        client.actAs(users.defaultUser(), !needsPassword());
    }

    /** Must follow each change to the users. Closes the clients that have lost their user, or a channel they are on. */
    public void usersChanged() {
        boolean needsPassword = needsPassword();
        gates.set(Gates.Stage.AUTHENTICATION, needsPassword, AccessControl::requireSignIn);
        gates.set(
                Gates.Stage.ACL,
                !users.all().stream().allMatch(user -> user.rules().allowsEverything()),
                this::requirePermission);
        for (Client client : clients.all()) {
            User user = client.user();
            if (user != null && (!user.equals(users.find(user.name())) || hasLostChannel(client, user))) {
                dismiss(client);
            } else if (!needsPassword && !client.isAuthenticated()) {
                signOut(client);
            }
        }
    }

    public void describe(InfoSections.Fields fields) {
        fields.put("acl_access_denied_auth", log.count(Reason.AUTH))
                .put("acl_access_denied_cmd", log.count(Reason.COMMAND))
                .put("acl_access_denied_key", log.count(Reason.KEY))
                .put("acl_access_denied_channel", log.count(Reason.CHANNEL))
                .put("acl_access_denied_tls_cert", log.count(Reason.TLS_CERT))
                .put("acl_access_denied_db", log.count(Reason.DATABASE));
    }

    public boolean needsPassword() {
        Rules rules = users.defaultUser().rules();
        return !rules.isEnabled() || !rules.takesAnyPassword();
    }

    private static boolean requireSignIn(Call call) {
        if (!call.client().isAuthenticated() && !call.command().has(Flag.NO_AUTH)) {
            throw new CommandError("NOAUTH Authentication required.");
        }
        return true;
    }

    private boolean requirePermission(Call call) {
        User user = call.client().user();
        Permissions.Refusal refusal = user == null ? null : Permissions.refusal(user, call);
        if (user == null || refusal == null) {
            return true;
        }
        Reason reason = refusal.reason();
        record(call, reason, refusal.object(call), user.name());
        throw new CommandError(
                switch (reason) {
                    case DATABASE -> "NOPERM No permissions to access database";
                    case KEY -> "NOPERM No permissions to access a key";
                    case CHANNEL -> "NOPERM No permissions to access a channel";
                    default -> "NOPERM " + refusal.explain(user, call);
                });
    }

    private void record(Call call, Reason reason, Slice object, String username) {
        Client client = call.client();
        String context = client.kind() == Client.Kind.SCRIPT
                ? "lua"
                : client.is(ClientFlag.IN_TRANSACTION) ? "multi" : "toplevel";
        log.add(
                new DenialLog.Denial(reason, context, object.abbreviate(MAX_LOGGED_BYTES), username),
                ClientInfo.line(Objects.requireNonNullElse(runner.currentClient(), client)),
                call.nowMillis());
    }

    private static boolean hasLostChannel(Client client, User user) {
        for (SubscriptionKind kind : SubscriptionKind.values()) {
            for (Slice name : Subscriber.subscriptionsOf(client, kind)) {
                if (!user.rules().allowsChannel(name, kind == SubscriptionKind.PATTERN)) {
                    return true;
                }
            }
        }
        return false;
    }

    private void dismiss(Client client) {
        if (client.equals(runner.currentClient())) {
            client.closeAfterReply();
        } else {
            client.close();
        }
    }
}
