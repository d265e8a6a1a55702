package dev.tazza.script.library;

/** The settings of one {@code cjson} table. */
final class JsonOptions {
    /** What becomes of NaN and the infinities in encoding, in the order of the words that name the choices. */
    static final int REFUSE = 0;

    static final int ALLOW = 1;
    static final int AS_NULL = 2;
    static final int MAX_PRECISION = 14;

    private static final int DEFAULT_DEPTH = 1000;

    boolean convertSparse;
    int sparseRatio = 2;
    int sparseSafeLength = 10;
    int encodeDepth = DEFAULT_DEPTH;
    int decodeDepth = DEFAULT_DEPTH;
    int precision = MAX_PRECISION;
    int encodeInvalidNumbers = REFUSE;
    boolean decodeInvalidNumbers = true;
    boolean markArrays;
    /** Scripts can set and read it, but it has no effect. */
    boolean keepBuffer = true;
}
