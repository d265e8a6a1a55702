package dev.tazza.persistence.rdb;

/**
 * What modules leave in a file: values, data of their own, and metadata on keys of any type.
 *
 * <pre>
 * type ID:   a length, of nine characters of six bits each above ten bits of version
 * value:     | type ID | tag | field | ... | END |
 * metadata:  | count | class, 4 | tag | field | ... | END | class, 4 | ...
 * class:     four characters of six bits each, five bits of version, three bits of flags
 * </pre>
 */
final class ModuleData {
    private static final String LETTERS_AND_DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
    private static final int CHARACTER_BITS = 6;
    private static final String TYPE_ALPHABET = LETTERS_AND_DIGITS + "-_";
    private static final int TYPE_NAME_LENGTH = 9;
    private static final int ENCODING_BITS = 10;

    /** The flag by which a module says that a server without it may drop its metadata. */
    private static final int DISPENSABLE = 1;

    // The tag before each field.
    private static final int END = 0;
    private static final int SIGNED = 1;
    private static final int UNSIGNED = 2;
    private static final int FLOAT = 3;
    private static final int DOUBLE = 4;
    private static final int STRING = 5;

    private ModuleData() {}

    static long typeId(String name, int encoding) {
        long id = 0;
        for (int i = 0; i < TYPE_NAME_LENGTH; i++) {
            id = id << CHARACTER_BITS | TYPE_ALPHABET.indexOf(name.charAt(i));
        }
        return id << ENCODING_BITS | encoding;
    }

    /** Reads a type ID, and gives the error that names the type. */
    static RdbException unsupported(RdbInput in) {
        return unsupported(in.readLength(), in);
    }

    static RdbException unsupported(long typeId, RdbInput in) {
        long encoding = typeId & ((1 << ENCODING_BITS) - 1);
        return in.corrupt("Modules cannot be loaded, and there is data in encoding " + encoding
                + " of the module type '" + spell(typeId >>> ENCODING_BITS, TYPE_NAME_LENGTH, TYPE_ALPHABET) + "'");
    }

    static long readUnsigned(RdbInput in) {
        return expect(UNSIGNED, in).readLength();
    }

    static double readDouble(RdbInput in) {
        return expect(DOUBLE, in).readBinaryDouble();
    }

    /** Reads the tag of a string, and leaves the string to the caller. */
    static RdbInput beforeString(RdbInput in) {
        return expect(STRING, in);
    }

    static void readEnd(RdbInput in) {
        expect(END, in);
    }

    static void writeUnsigned(long number, RdbOutput out) {
        out.writeLength(UNSIGNED);
        out.writeLength(number);
    }

    static void writeDouble(double number, RdbOutput out) {
        out.writeLength(DOUBLE);
        out.writeBinaryDouble(number);
    }

    /** Writes the tag of a string, and leaves the string to the caller. */
    static RdbOutput beforeString(RdbOutput out) {
        out.writeLength(STRING);
        return out;
    }

    static void writeEnd(RdbOutput out) {
        out.writeLength(END);
    }

    /** Passes over a key's metadata, as a Redis without the modules does, or throws if one of them forbids that. */
    static void skipKeyMetadata(RdbInput in) {
        for (long left = in.readCount(); left > 0; left--) {
            int metadataClass = in.readInt();
            if ((metadataClass & DISPENSABLE) == 0) {
                String name = spell(metadataClass >>> Byte.SIZE, 4, LETTERS_AND_DIGITS + "_-");
                throw in.corrupt("Modules cannot be loaded, and a key has metadata of the class '" + name + "'");
            }
            for (long tag = in.readLength(); tag != END; tag = in.readLength()) {
                skipField(tag, in);
            }
        }
    }

    private static RdbInput expect(int tag, RdbInput in) {
        if (in.readLength() != tag) {
            throw in.corrupt("Unexpected kind of field in a module's data");
        }
        return in;
    }

    private static void skipField(long tag, RdbInput in) {
        switch (tag == (int) tag ? (int) tag : END) {
            case SIGNED, UNSIGNED -> in.readLength();
            case FLOAT -> in.readInt();
            case DOUBLE -> in.readLong();
            case STRING -> in.readString();
            default -> throw in.corrupt("Unknown kind of field in a module's data");
        }
    }

    private static String spell(long bits, int length, String alphabet) {
        StringBuilder name = new StringBuilder();
        for (int shift = (length - 1) * CHARACTER_BITS; shift >= 0; shift -= CHARACTER_BITS) {
            name.append(alphabet.charAt((int) (bits >>> shift) & (alphabet.length() - 1)));
        }
        return name.toString();
    }
}
