package dev.tazza.script.lua;

import static java.lang.invoke.MethodType.methodType;
import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Reads and writes aligned words of memory outside the heap, unchecked. From JDK 22 on it uses the foreign memory API,
 * and before that {@code Unsafe}. Both are looked up by name, since the source is for 17. Either compiles to one load or
 * store.
 */
final class NativeMemory {
    private record Access(MethodHandle get, MethodHandle getInt, MethodHandle put) {}

    private static final int FIRST_JDK_WITH_FOREIGN_API = 22;
    private static final @Nullable Access ACCESS = findAccess();

    private NativeMemory() {}

    static boolean isAvailable() {
        return ACCESS != null;
    }

    static long get(long address) {
        try {
            return (long) requireNonNull(ACCESS).get().invokeExact(address);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new AssertionError(e);
        }
    }

    /** Reading a field as wide as it was written lets the processor forward the store. */
    static int getInt(long address) {
        try {
            return (int) requireNonNull(ACCESS).getInt().invokeExact(address);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new AssertionError(e);
        }
    }

    static void put(long address, long word) {
        try {
            requireNonNull(ACCESS).put().invokeExact(address, word);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new AssertionError(e);
        }
    }

    private static @Nullable Access findAccess() {
        try {
            return Runtime.version().feature() >= FIRST_JDK_WITH_FOREIGN_API ? foreignAccess() : unsafeAccess();
        } catch (ReflectiveOperationException | RuntimeException e) {
            LoggerFactory.getLogger(NativeMemory.class)
                    .info(
                            "Scripts will be slower, because this JVM gives no access to native memory: {}",
                            e.toString());
            return null;
        }
    }

    private static Access foreignAccess() throws ReflectiveOperationException {
        Class<?> segments = Class.forName("java.lang.foreign.MemorySegment");
        Class<?> layouts = Class.forName("java.lang.foreign.ValueLayout");
        Object all = segments.getMethod("reinterpret", long.class)
                .invoke(segments.getField("NULL").get(null), Long.MAX_VALUE);
        Method handleOf = layouts.getMethod("varHandle");
        VarHandle word =
                (VarHandle) handleOf.invoke(layouts.getField("JAVA_LONG").get(null));
        VarHandle halfWord =
                (VarHandle) handleOf.invoke(layouts.getField("JAVA_INT").get(null));
        return new Access(
                word.toMethodHandle(VarHandle.AccessMode.GET).bindTo(all),
                halfWord.toMethodHandle(VarHandle.AccessMode.GET).bindTo(all),
                word.toMethodHandle(VarHandle.AccessMode.SET).bindTo(all));
    }

    private static Access unsafeAccess() throws ReflectiveOperationException {
        Field instance = Class.forName("sun.misc.Unsafe").getDeclaredField("theUnsafe");
        instance.setAccessible(true);
        Object unsafe = instance.get(null);
        return new Access(
                MethodHandles.lookup().bind(unsafe, "getLong", methodType(long.class, long.class)),
                MethodHandles.lookup().bind(unsafe, "getInt", methodType(int.class, long.class)),
                MethodHandles.lookup().bind(unsafe, "putLong", methodType(void.class, long.class, long.class)));
    }
}
