package dev.tazza.replication.backlog;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import dev.tazza.config.type.NumberSetting;
import dev.tazza.engine.report.InfoSections;
import java.util.HexFormat;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Which dataset this server holds: the one that results from the first {@link #offset()} bytes of the stream called
 * {@link #id()}. A promotion gives the stream a new name, and the former one stays good up to that point.
 *
 * <p>Without a backlog writes are not counted, so the name changes whenever a backlog begins or ends on a primary.
 * Offsets here count the bytes before a point; PSYNC and INFO name the byte after it, which is one more.
 */
public final class ReplicationHistory {
    public static final int ID_LENGTH = 40;

    private static final String NO_ID = "0".repeat(ID_LENGTH);
    private static final String ID_FIELD = "repl-id";
    private static final String OFFSET_FIELD = "repl-offset";
    private static final String DATABASE_FIELD = "repl-stream-db";

    private final NumberSetting backlogBytes;
    private final RandomGenerator random;
    private String id;
    private String formerId = NO_ID;
    private long formerEnd = -1;
    private long offset;
    private int database;
    private @Nullable ReplicationBacklog backlog;

    public ReplicationHistory(NumberSetting backlogBytes, RandomGenerator random) {
        this.backlogBytes = backlogBytes;
        this.random = random;
        id = randomId();
    }

    public String id() {
        return id;
    }

    public long offset() {
        return offset;
    }

    /** Makes the dataset one that no other server can continue from. */
    public void renew() {
        id = randomId();
        formerId = NO_ID;
        formerEnd = -1;
    }

    /** What the backlog takes within its configured size. */
    public long backlogMemoryBytes() {
        return backlog == null ? 0 : backlog.memoryBytes() - overflowMemoryBytes();
    }

    /** What it takes beyond that, for replicas that lag. */
    public long overflowMemoryBytes() {
        long excess = backlog == null ? 0 : Math.max(0, backlog.length() - backlogBytes.get());
        return excess - excess % ReplicationBacklog.BLOCK_BYTES;
    }

    public static boolean isId(String text) {
        return text.length() == ID_LENGTH && text.chars().allMatch(HexFormat::isHexDigit);
    }

    public String randomId() {
        byte[] bytes = new byte[ID_LENGTH / 2];
        random.nextBytes(bytes);
        return HexFormat.of().formatHex(bytes);
    }

    /** The database that a primary's stream has selected at the offset. */
    public int database() {
        return database;
    }

    public void database(int selected) {
        database = selected;
    }

    public boolean hasBacklog() {
        return backlog != null;
    }

    public ReplicationBacklog backlog() {
        return requireNonNull(backlog);
    }

    /** Begins an empty backlog, in place of any other. */
    public void startBacklog() {
        backlog = new ReplicationBacklog(offset);
    }

    void forgetBacklog() {
        backlog = null;
    }

    void append(Slice bytes) {
        offset += bytes.length();
        if (backlog != null) {
            backlog.append(bytes);
        }
    }

    /** Shortens the backlog to its configured size, but keeps everything from {@code needed} on. */
    public void trim(long needed) {
        if (backlog != null) {
            backlog.releaseBefore(Math.min(needed, offset - backlogBytes.get()));
        }
    }

    /** The stream goes on under another name. */
    public void rename(String newId) {
        formerId = id;
        formerEnd = offset;
        id = newId;
    }

    /** Whether a server that holds the stream {@code wantedId} up to {@code from} can be sent just the rest. */
    public boolean canContinue(String wantedId, long from) {
        boolean shared = wantedId.equalsIgnoreCase(id) || (wantedId.equalsIgnoreCase(formerId) && from <= formerEnd);
        return shared && backlog != null && from >= backlog.start() && from <= offset;
    }

    /** The dataset has been replaced by a snapshot with these AUX fields. */
    public void adopt(String newId, long newOffset, Map<String, String> aux) {
        renew();
        id = newId;
        offset = newOffset;
        database = (int) Math.max(0, Math.min(Integer.MAX_VALUE, number(aux, DATABASE_FIELD)));
        startBacklog();
    }

    /** Counts on from where an earlier run stopped, under a name of its own. */
    public void countFrom(long earlierOffset) {
        if (backlog == null) {
            offset = earlierOffset;
        }
    }

    /** Takes up the history that a dump file records. Returns whether it records one. */
    public boolean restore(Map<String, String> aux) {
        String savedId = aux.getOrDefault(ID_FIELD, "");
        boolean recorded = isId(savedId) && number(aux, OFFSET_FIELD) >= 0 && number(aux, DATABASE_FIELD) >= 0;
        if (recorded) {
            adopt(savedId, number(aux, OFFSET_FIELD), aux);
        }
        return recorded;
    }

    void record(Map<String, String> aux) {
        if (backlog != null) {
            aux.put(DATABASE_FIELD, Integer.toString(database));
            aux.put(ID_FIELD, id);
            aux.put(OFFSET_FIELD, Long.toString(offset));
        }
    }

    public void describe(InfoSections.Fields fields) {
        fields.put("master_replid", id)
                .put("master_replid2", formerId)
                .put("master_repl_offset", offset)
                .put("second_repl_offset", formerEnd < 0 ? -1 : formerEnd + 1)
                .put("repl_backlog_active", backlog != null)
                .put("repl_backlog_size", backlogBytes.get())
                .put("repl_backlog_first_byte_offset", backlog == null ? 0 : backlog.start() + 1)
                .put("repl_backlog_histlen", backlog == null ? 0 : backlog.length());
    }

    /** Negative if the field is absent or is no number. */
    private static long number(Map<String, String> aux, String field) {
        return Longs.parse(Slice.of(aux.getOrDefault(field, "")));
    }
}
