package org.costate.cluster;

import java.io.Serializable;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.costate.team.Shared;
import org.jspecify.annotations.Nullable;

/** A shared value as a Spark broadcast of its {@linkplain Packing bytes}. */
final class SharedBroadcast<T extends Serializable> implements Shared<T> {
    private static final long serialVersionUID = 1L;

    /** So that the ranks of an executor share one copy. An array is a key by its identity. */
    private static final Map<byte[], Object> UNPACKED = Collections.synchronizedMap(new WeakHashMap<>());

    private final Broadcast<byte[]> bytes;
    private final transient @Nullable JavaSparkContext context;

    SharedBroadcast(JavaSparkContext context, T value) {
        this.context = context;
        bytes = context.broadcast(Packing.pack(value));
    }

    @Override
    @SuppressWarnings("unchecked") // The bytes are those of a T.
    public T value() {
        return (T) UNPACKED.computeIfAbsent(bytes.value(), Packing::unpack);
    }

    @Override
    public void destroy() {
        if (context != null && !context.sc().isStopped()) {
            // As SparkTeam.close does, it waits only where no executor can hang.
            bytes.destroy(context.isLocal());
        }
    }
}
