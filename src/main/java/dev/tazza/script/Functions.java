package dev.tazza.script;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Call;
import dev.tazza.persistence.FunctionLibraries;
import dev.tazza.resp.CommandError;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The loaded libraries and their functions. A change that fails leaves them all as they were. */
public final class Functions implements FunctionLibraries {
    /** What becomes of the libraries that are there when others come. */
    public enum Policy {
        /** They stay, and their names are refused. */
        APPEND,
        /** They give way to those of the same name. */
        REPLACE,
        FLUSH
    }

    /** An estimate of what Java holds for one library or function, apart from the source. */
    private static final int ENTRY_BYTES = 160;

    private final LazyInterpreter interpreter;
    private final Map<String, Library> libraries = new LinkedHashMap<>();
    /** Functions are called in any letter case, so these keys are in lower case. */
    private final Map<String, Script> functions = new HashMap<>();

    private long sourceBytes;

    public Functions(Interpreter.Host host) {
        interpreter = new LazyInterpreter(host, Script.Kind.FUNCTION);
    }

    public Collection<Library> libraries() {
        return Collections.unmodifiableCollection(libraries.values());
    }

    public int functionCount() {
        return functions.size();
    }

    public @Nullable Script find(Slice name) {
        return functions.get(key(name.toString()));
    }

    public void call(Call call, Script function, int keyCount) {
        interpreter.get().run(call, function, keyCount);
    }

    /** The flags by which to judge an FCALL. */
    public int flagsOfCall(Call call) {
        Script function = find(call.arg(1));
        return function == null ? call.command().flagBits() : ScriptFlag.judge(call, function.flags());
    }

    /** Returns the library's name. One that is {@code timed} may run its code for only half a second. */
    public String load(Slice source, boolean replace, boolean timed) {
        String name = Shebang.nameOfLibrary(source);
        if (!replace && libraries.containsKey(name)) {
            throw CommandError.of("Library '" + name + "' already exists");
        }
        add(List.of(source), Policy.REPLACE, timed);
        return name;
    }

    public void add(List<Slice> sources, Policy policy, boolean timed) {
        Map<String, Library> incoming = new LinkedHashMap<>();
        try {
            for (Slice source : sources) {
                String name = Shebang.nameOfLibrary(source);
                if (incoming.containsKey(name)) {
                    throw CommandError.of("Library '" + name + "' already exists");
                }
                incoming.put(name, interpreter.get().loadLibrary(name, source, timed));
            }
            List<Library> outgoing = displacedBy(incoming.keySet(), policy);
            checkFunctionNames(incoming.values(), outgoing);
            outgoing.forEach(this::remove);
        } catch (CommandError error) {
            incoming.values().forEach(this::release);
            throw error;
        }
        incoming.values().forEach(this::insert);
    }

    public void delete(Slice name) {
        Library library = libraries.get(name.toString());
        if (library == null) {
            throw CommandError.of("Library not found");
        }
        remove(library);
    }

    public void flush(boolean inBackground) {
        if (inBackground) {
            // Redis counts the engine as one more object.
            interpreter.closeInBackground(functions.size() + 1);
        }
        libraries.clear();
        functions.clear();
        sourceBytes = 0;
        interpreter.close();
    }

    /** Frees the interpreter as the server stops. The sources stay, for a last snapshot. */
    public void close() {
        interpreter.close();
    }

    @Override
    public List<Slice> sources() {
        return libraries.values().stream().map(Library::source).toList();
    }

    @Override
    public void replaceAll(List<Slice> sources) {
        if (sources.isEmpty()) {
            flush(false);
        } else {
            add(sources, Policy.FLUSH, false);
        }
    }

    public long indexBytes() {
        return sourceBytes + ((long) libraries.size() + functions.size()) * ENTRY_BYTES;
    }

    public long interpreterBytes() {
        return interpreter.usedBytes();
    }

    private List<Library> displacedBy(Set<String> names, Policy policy) {
        if (policy == Policy.FLUSH) {
            return List.copyOf(libraries.values());
        }
        List<Library> namesakes =
                names.stream().map(libraries::get).filter(Objects::nonNull).toList();
        if (policy == Policy.APPEND && !namesakes.isEmpty()) {
            throw CommandError.of("Library " + namesakes.get(0).name() + " already exists");
        }
        return namesakes;
    }

    private void checkFunctionNames(Collection<Library> incoming, List<Library> outgoing) {
        Set<String> freed = outgoing.stream()
                .flatMap(Functions::scripts)
                .map(script -> key(script.name()))
                .collect(Collectors.toSet());
        Set<String> taken = new HashSet<>();
        incoming.stream().flatMap(Functions::scripts).forEach(script -> {
            String key = key(script.name());
            if (!taken.add(key) || (functions.containsKey(key) && !freed.contains(key))) {
                throw CommandError.of("Function " + script.name() + " already exists");
            }
        });
    }

    private void insert(Library library) {
        libraries.put(library.name(), library);
        scripts(library).forEach(script -> functions.put(key(script.name()), script));
        sourceBytes += library.source().length();
    }

    private void remove(Library library) {
        libraries.remove(library.name());
        scripts(library).forEach(script -> functions.remove(key(script.name())));
        sourceBytes -= library.source().length();
        release(library);
    }

    private void release(Library library) {
        scripts(library).forEach(interpreter.get()::release);
    }

    private static Stream<Script> scripts(Library library) {
        return library.functions().stream().map(Library.Entry::script);
    }

    private static String key(String functionName) {
        return functionName.toLowerCase(Locale.ROOT);
    }
}
