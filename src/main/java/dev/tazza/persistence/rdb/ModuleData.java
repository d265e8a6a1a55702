package dev.tazza.persistence.rdb;

/**
 * What modules leave in a file: values, data of their own, and metadata on keys of any type.
 *
 * <pre>
 * type ID:   a length, of nine characters of six bits each above ten bits of version
 * metadata:  | count | class, 4 | tag | field | ... | END | class, 4 | ...
 * class:     four characters of six bits each, five bits of version, three bits of flags
 * </pre>
 */
final class ModuleData {
    private static final String LETTERS_AND_DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
    private static final int CHARACTER_BITS = 6;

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

    /** Reads a type ID, and gives the error that names the type. */
    static RdbException unsupported(RdbInput in) {
        String name = spell(in.readLength() >>> 10, 9, LETTERS_AND_DIGITS + "-_");
        return in.corrupt("Modules are not supported, and there is data of the module type '" + name + "'");
    }

    /** Passes over a key's metadata, as a Redis without the modules does, or throws if one of them forbids that. */
    static void skipKeyMetadata(RdbInput in) {
        for (long left = in.readCount(); left > 0; left--) {
            int metadataClass = in.readInt();
            if ((metadataClass & DISPENSABLE) == 0) {
                String name = spell(metadataClass >>> Byte.SIZE, 4, LETTERS_AND_DIGITS + "_-");
                throw in.corrupt("Modules are not supported, and a key has metadata of the class '" + name + "'");
            }
            for (long tag = in.readLength(); tag != END; tag = in.readLength()) {
                skipField(tag, in);
            }
        }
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
