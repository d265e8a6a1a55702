package dev.tazza.engine;

import dev.tazza.resp.CommandError;

/** Keeps replicas and monitors, whose output is a stream and not replies, away from the keys. */
public final class ReplicaMonitorGate implements Gate {
    private static final int TOUCHES_KEYS = Flag.WRITE.bit() | Flag.READ_ONLY.bit() | Flag.MAY_REPLICATE.bit();

    static boolean isListener(Client client) {
        return client.kind() == Client.Kind.REPLICA || client.is(ClientFlag.MONITORING);
    }

    @Override
    public boolean admit(Call call) {
        if (isListener(call.client()) && (call.flagBits() & TOUCHES_KEYS) != 0) {
            throw CommandError.of("Replica can't interact with the keyspace");
        }
        return true;
    }
}
