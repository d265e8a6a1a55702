package dev.tazza.persistence.rdb;

import dev.tazza.bytes.Slice;
import dev.tazza.resp.CommandError;
import java.util.ArrayList;
import java.util.List;

/** The payload of FUNCTION DUMP and FUNCTION RESTORE: each library as an RDB file has it, in an {@link Envelope}. */
public final class LibraryPayload {
    private LibraryPayload() {}

    public static byte[] write(List<Slice> sources) {
        RdbOutput out = new RdbOutput(true);
        writeLibraries(sources, out);
        Envelope.seal(out, RdbVersion.USUAL);
        return out.bytes().toBytes();
    }

    /** The sources, which are the caller's to keep. Throws the {@link CommandError} for a bad payload. */
    public static List<Slice> read(Slice payload) {
        RdbInput in = Envelope.open(payload, true);
        List<Slice> sources = new ArrayList<>();
        while (!in.isAtEnd()) {
            int opcode = in.readByte();
            if (opcode != Opcode.FUNCTION) {
                throw CommandError.of(
                        opcode == Opcode.FUNCTION_PRE_GA
                                ? "Pre-GA function format not supported"
                                : "given type is not a function");
            }
            try {
                sources.add(Slice.of(in.readBytes()));
            } catch (RdbException e) {
                throw CommandError.of("Failed loading library payload");
            }
        }
        return sources;
    }

    static void writeLibraries(List<Slice> sources, RdbOutput out) {
        for (Slice source : sources) {
            out.writeByte(Opcode.FUNCTION);
            out.writeString(source);
        }
    }
}
