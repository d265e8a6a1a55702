package dev.tazza.bytes;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Unaligned little-endian words in byte arrays. Each compiles to one bounds check and one move. */
public final class LittleEndian {
    private static final VarHandle SHORT = MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private LittleEndian() {}

    public static short getShort(byte[] array, int at) {
        return (short) SHORT.get(array, at);
    }

    public static int getUnsignedShort(byte[] array, int at) {
        return getShort(array, at) & 0xFFFF;
    }

    public static int getInt(byte[] array, int at) {
        return (int) INT.get(array, at);
    }

    public static long getLong(byte[] array, int at) {
        return (long) LONG.get(array, at);
    }

    public static void putShort(byte[] array, int at, int value) {
        SHORT.set(array, at, (short) value);
    }

    public static void putInt(byte[] array, int at, int value) {
        INT.set(array, at, value);
    }

    public static void putLong(byte[] array, int at, long value) {
        LONG.set(array, at, value);
    }
}
