package dev.tazza.config.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads and replaces the files that people edit. A line is text with one character to a byte. */
public final class TextFile {
    private static final int MAX_BYTES = 64 << 20;
    private static final String UTF_8_MARK = "\357\273\277";

    private TextFile() {}

    public static List<String> read(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return read(in);
        }
    }

    /** Takes any kind of line ending, a byte-order mark, and UTF-16, which it turns into UTF-8. */
    static List<String> read(InputStream in) throws IOException {
        byte[] bytes = in.readNBytes(MAX_BYTES + 1);
        if (bytes.length > MAX_BYTES) {
            throw new IOException("The file is larger than 64 MiB");
        }
        Charset wide = wideEncoding(bytes);
        String text = (wide == null ? Slice.of(bytes) : Slice.ofUtf8(new String(bytes, wide))).toString();
        if (text.indexOf('\0') >= 0) {
            throw new IOException("The file holds zero bytes; save it as UTF-8 text");
        }
        // Files that were joined together have a mark at the start of each part.
        return text.lines()
                .map(line -> line.startsWith(UTF_8_MARK) ? line.substring(UTF_8_MARK.length()) : line)
                .toList();
    }

    /** Leaves the old contents or the new, whenever the machine stops. The permissions and any link are kept. */
    public static void replace(Path file, List<String> lines) throws IOException {
        boolean exists = Files.exists(file);
        Path target = exists ? file.toRealPath() : file;
        Path directory = requireNonNull(target.getParent());
        boolean posix = directory.getFileSystem().supportedFileAttributeViews().contains("posix");
        Path draft = Files.createTempFile(directory, ".tazza-", ".tmp");
        try {
            Files.writeString(draft, lines.stream().map(line -> line + "\n").collect(Collectors.joining()), ISO_8859_1);
            sync(draft, StandardOpenOption.WRITE);
            if (exists && posix) {
                Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
            }
            Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
            if (posix) {
                sync(directory, StandardOpenOption.READ);
            }
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    private static void sync(Path path, StandardOpenOption access) throws IOException {
        try (FileChannel channel = FileChannel.open(path, access)) {
            channel.force(true);
        }
    }

    /** These files begin with an ASCII character, so UTF-16 shows even without its mark. */
    private static @Nullable Charset wideEncoding(byte[] bytes) {
        if (bytes.length < 2) {
            return null;
        }
        int first = ByteBuffer.wrap(bytes).getChar();
        if (first == 0xFEFF || bytes[0] == 0) {
            return StandardCharsets.UTF_16BE;
        }
        return first == 0xFFFE || bytes[1] == 0 ? StandardCharsets.UTF_16LE : null;
    }
}
