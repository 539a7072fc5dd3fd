package org.costate.cluster;

import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;

/** The driver's Hadoop configuration, as a handle that is cheap for a task to capture. */
public final class SharedConfiguration implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Broadcast<SerializableConfiguration> broadcast;

    private SharedConfiguration(Broadcast<SerializableConfiguration> broadcast) {
        this.broadcast = broadcast;
    }

    public static SharedConfiguration of(JavaSparkContext context) {
        return new SharedConfiguration(context.broadcast(new SerializableConfiguration(context.hadoopConfiguration())));
    }

    /** The configuration, which all tasks in this process share and none may change. */
    public Configuration get() {
        return broadcast.value().value();
    }
}
