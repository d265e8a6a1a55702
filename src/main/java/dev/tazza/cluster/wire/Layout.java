package dev.tazza.cluster.wire;

import dev.tazza.bytes.HashSlot;

/**
 * The bytes of a packet. Numbers are big-endian, and texts are padded with zeros. Bit n of a slot map is bit n % 8 of
 * its byte n / 8.
 *
 * <pre>
 * header     "RCmb" | length, 4 | version, 2 | port, 2 | type, 2 | gossip count, 2 | current epoch, 8 | config epoch, 8
 *            | offset, 8 | ID, 40 | slots, 2048 | primary's ID, 40 | IP, 46 | extension count, 2 | unused, 30
 *            | other port, 2 | bus port, 2 | flags, 2 | cluster is down, 1 | marks, 1 | unused, 2
 * heartbeat  gossip ... | extension ...
 * gossip     ID, 40 | pinged, 4 | pong, 4 | IP, 46 | port, 2 | bus port, 2 | flags, 2 | other port, 2 | unused, 2
 * extension  length, 4 | type, 2 | unused, 2 | content, padded to a multiple of 8
 * fail       ID, 40
 * publish    channel length, 4 | payload length, 4 | channel | payload
 * update     config epoch, 8 | ID, 40 | slots, 2048
 * </pre>
 */
final class Layout {
    static final int SIGNATURE = 'R' << 24 | 'C' << 16 | 'm' << 8 | 'b';
    static final int VERSION = 1;
    static final int LENGTH_OFFSET = 4;
    static final int TYPE_OFFSET = 12;

    static final int HEADER_BYTES = 2256;
    static final int GOSSIP_BYTES = 104;
    static final int SLOTS_BYTES = HashSlot.COUNT / Byte.SIZE;
    static final int IP_BYTES = 46;
    static final int UNUSED_HEADER_BYTES = 30;
    static final int EXTENSION_HEADER_BYTES = 8;
    static final int EXTENSION_ALIGNMENT = 8;

    // The types of extension. From 4 on, Redis and Valkey give the same numbers different meanings.
    static final int HOSTNAME = 0;
    static final int HUMAN_NAME = 1;
    static final int FORGOTTEN_NODE = 2;
    static final int SHARD_ID = 3;
    static final int REDIS_SECRET = 4;

    private Layout() {}
}
