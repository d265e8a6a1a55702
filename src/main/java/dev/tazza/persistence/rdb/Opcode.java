package dev.tazza.persistence.rdb;

/** The bytes in an RDB file that begin something other than a key. */
final class Opcode {
    static final int MODULE_VALUE_PRE_GA = 6;
    static final int MODULE_VALUE = 7;

    /** Since version 15. */
    static final int HASH_TEMPLATE = 242;

    /** In Valkey's dialect it begins an import of slots instead. */
    static final int KEY_METADATA = 243;

    static final int SLOT_INFO = 244;
    static final int FUNCTION = 245;
    static final int FUNCTION_PRE_GA = 246;
    static final int MODULE_AUX = 247;
    static final int IDLE = 248;
    static final int FREQUENCY = 249;
    static final int AUX = 250;
    static final int RESIZE_DB = 251;
    static final int EXPIRY_MILLIS = 252;
    static final int EXPIRY_SECONDS = 253;
    static final int SELECT_DB = 254;
    static final int EOF = 255;

    private Opcode() {}
}
