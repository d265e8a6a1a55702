package dev.tazza.command.connection;

import dev.tazza.acl.User;
import dev.tazza.acl.Users;
import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.ClientFlag;
import dev.tazza.engine.ClientLibrary;
import dev.tazza.engine.ClientType;
import dev.tazza.engine.report.ClientInfo;
import dev.tazza.resp.CommandError;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The filters of CLIENT LIST and CLIENT KILL: Redis's, and those that Valkey adds. */
final class ClientFilters {
    private static final String NOT = "NOT-";

    /** Each also has a form with {@link #NOT} before it. */
    private static final List<String> NEGATABLE = List.of(
            "ID client-id:integer [client-id:integer ...]",
            "TYPE <NORMAL | MASTER | PRIMARY | SLAVE | REPLICA | PUBSUB>",
            "USER username",
            "ADDR address",
            "LADDR address",
            "IP ip",
            "NAME name",
            "FLAGS flags",
            "LIB-NAME lib-name",
            "LIB-VER lib-ver",
            "DB db:integer",
            "CAPA capa");

    private static final List<String> FORMS = Stream.of(
                    NEGATABLE.stream(),
                    Stream.of("SKIPME <YES | NO>", "MAXAGE maxage:integer", "IDLE idle:integer"),
                    NEGATABLE.stream().map(form -> NOT + form))
            .flatMap(forms -> forms)
            .toList();

    private static final Set<String> NAMES =
            FORMS.stream().map(form -> form.substring(0, form.indexOf(' '))).collect(Collectors.toUnmodifiableSet());

    static final String SYNTAX = FORMS.stream().collect(Collectors.joining("] [", "[", "]"));

    /** Valkey's letters. No client here has those of imports and slot migrations. */
    private static final String FLAG_LETTERS = "OSMPxbtRBdcuAUreTIiEN";

    private final Users users;
    private final int databases;

    ClientFilters(Users users, int databases) {
        this.users = users;
        this.databases = databases;
    }

    static Predicate<Client> from(Slice address) {
        return having(client -> client.ends().remote(), address);
    }

    /** Whether a filter with its value comes anywhere after the argument at {@code index}. */
    static boolean namesFilterAfter(Call call, int index) {
        return IntStream.range(index + 1, call.count() - 1).anyMatch(i -> NAMES.contains(upperCase(call.arg(i))));
    }

    /** A filter that is given twice takes its later value. */
    Predicate<Client> read(Call call, boolean skipsCaller) {
        Map<String, Predicate<Client>> filters = new HashMap<>();
        filters.put("SKIPME", skipping(call.client(), skipsCaller));
        for (Arguments arguments = call.argumentsFrom(2); arguments.hasNext(); ) {
            String name = upperCase(arguments.next());
            if (!NAMES.contains(name)) {
                throw CommandError.syntax();
            }
            Predicate<Client> filter = filter(name, arguments, call.client());
            filters.put(name, name.startsWith(NOT) ? filter.negate() : filter);
        }
        return filters.values().stream().reduce(Predicate::and).orElseThrow();
    }

    private Predicate<Client> filter(String name, Arguments arguments, Client caller) {
        Slice value = arguments.next();
        return switch (name.startsWith(NOT) ? name.substring(NOT.length()) : name) {
            case "ID" -> withIds(value, arguments);
            case "TYPE" -> ofType(ClientType.named(value));
            case "USER" -> actingAs(value);
            case "ADDR" -> from(value);
            case "LADDR" -> having(client -> client.ends().local(), value);
            case "IP" -> having(ClientFilters::ipOf, value);
            case "NAME" -> having(Client::name, value);
            case "LIB-NAME" -> having(client -> library(client, ClientLibrary::name), value);
            case "LIB-VER" -> having(client -> library(client, ClientLibrary::version), value);
            case "FLAGS" -> withLetters(ClientInfo::flagsOf, checked(value, FLAG_LETTERS, "flags", name));
            case "CAPA" -> withLetters(ClientFilters::capabilitiesOf, checked(value, "r", "capa", name));
            case "DB" -> inDatabase(value, name);
            case "MAXAGE" -> atLeast(ClientInfo::ageSeconds, value, "maxage");
            case "IDLE" -> atLeast(ClientInfo::idleSeconds, value, "idle");
            case "SKIPME" -> skipping(caller, ClientCommands.either(value, "YES", "NO"));
            default -> throw new IllegalArgumentException(name);
        };
    }

    private static Predicate<Client> withIds(Slice first, Arguments more) {
        Set<Long> ids = new HashSet<>(Set.of(id(first)));
        while (more.hasNext() && Longs.isValid(Longs.parse(more.peek()), more.peek())) {
            ids.add(id(more.next()));
        }
        return client -> ids.contains(client.id());
    }

    private static long id(Slice text) {
        return Arguments.toLong(text, 1, Long.MAX_VALUE, "client-id should be greater than 0");
    }

    private static Predicate<Client> ofType(ClientType type) {
        return client -> ClientType.of(client) == type;
    }

    private Predicate<Client> actingAs(Slice name) {
        User user = users.find(name.toString());
        if (user == null) {
            throw CommandError.of("No such user '" + name + "'");
        }
        return client -> user.equals(client.user());
    }

    /** An empty value matches no client, so an unset variable cannot close all that have no name. */
    private static Predicate<Client> having(Function<Client, String> field, Slice value) {
        String wanted = value.toString();
        return client -> !wanted.isEmpty() && field.apply(client).equals(wanted);
    }

    private static Predicate<Client> withLetters(Function<Client, String> field, int[] wanted) {
        return client -> {
            String letters = field.apply(client);
            return IntStream.of(wanted).allMatch(letter -> letters.indexOf(letter) >= 0);
        };
    }

    private static int[] checked(Slice value, String known, String what, String filter) {
        int[] letters = value.toString().chars().distinct().toArray();
        if (IntStream.of(letters).anyMatch(letter -> known.indexOf(letter) < 0)) {
            String which = filter.startsWith(NOT) ? filter : "provided";
            throw CommandError.of("Unknown " + what + " found in the " + which + " filter: " + value);
        }
        return letters;
    }

    private Predicate<Client> inDatabase(Slice value, String filter) {
        long index = Arguments.toLong(
                value, Integer.MIN_VALUE, Integer.MAX_VALUE, filter + " is not an integer or out of range");
        if (index < 0 || index >= databases) {
            throw CommandError.of(filter + " number should be between 0 and " + (databases - 1));
        }
        return client -> client.db().index() == index;
    }

    private static Predicate<Client> atLeast(ToLongFunction<Client> field, Slice value, String what) {
        long seconds = Arguments.toLong(value, what + " is not an integer or out of range");
        if (seconds <= 0) {
            throw CommandError.of(what + " should be greater than 0");
        }
        return client -> field.applyAsLong(client) >= seconds;
    }

    private static Predicate<Client> skipping(Client caller, boolean skips) {
        return client -> !skips || !client.equals(caller);
    }

    /** Without the port, or the brackets of IPv6. */
    private static String ipOf(Client client) {
        String address = client.ends().remote();
        return client.ends().unixSocket()
                ? ""
                : address.substring(0, Math.max(0, address.lastIndexOf(':')))
                        .replace("[", "")
                        .replace("]", "");
    }

    private static String library(Client client, Function<ClientLibrary, String> field) {
        ClientLibrary library = client.attachment(ClientLibrary.class);
        return library == null ? "" : field.apply(library);
    }

    private static String capabilitiesOf(Client client) {
        return client.is(ClientFlag.FOLLOWS_REDIRECTS) ? "r" : "";
    }

    private static String upperCase(Slice word) {
        return word.toString().toUpperCase(Locale.ROOT);
    }
}
