package org.costate.cluster;

import java.util.Locale;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** Checks that a cluster can run a team, and names the setting to change where it cannot. */
public final class Preflight {
    /** Less than any solve needs for an unknown, so that nothing is refused that could have run. */
    private static final long LEAST_BYTES_PER_UNKNOWN = 400;

    private static final long MEBIBYTE = 1 << 20;

    private Preflight() {}

    /** One partition for each slot that the application has asked for, or else for each that it has. */
    public static int defaultPartitions(JavaSparkContext context) {
        return Math.max(1, Slots.requested(context.getConf()).orElseGet(() -> Slots.await(context, 1)));
    }

    /** Checks the settings at once, and then waits until the executors are there. */
    public static void check(JavaSparkContext context, int partitions) {
        checkSettings(context.getConf(), partitions);
        int slots = Slots.await(context, partitions);
        if (slots < partitions && context.isLocal()) {
            throw ClusterSettings.mistake(shortage(partitions, context.master() + " has " + slots)
                    + "Use the master local[" + partitions + "], or lower --partitions");
        }
        if (slots < partitions) {
            throw ClusterSettings.mistake(shortage(partitions, "the cluster has given " + slots)
                    + "Lower --partitions, ask for executors that fit the queue (spark.executor.memory,"
                    + " spark.executor.cores), or wait longer than " + ClusterSettings.WAIT + "="
                    + ClusterSettings.executorWait(context.getConf()).toSeconds() + "s");
        }
    }

    /** Refuses a problem whose matrices cannot fit in the heap of an executor with all its slots in use. */
    public static void checkMemory(JavaSparkContext context, int partitions, long unknowns) {
        if (context.isLocal()) {
            checkHeap(unknowns, Runtime.getRuntime().maxMemory(), "the driver", "Raise -Xmx or --driver-memory");
        } else {
            checkExecutorMemory(context.getConf(), partitions, unknowns);
        }
    }

    static void checkExecutorMemory(SparkConf conf, int partitions, long unknowns) {
        int slots = conf.getInt("spark.executor.cores", 1) / conf.getInt("spark.task.cpus", 1);
        int executors = Math.max(1, Slots.requested(conf).orElse(partitions) / Math.max(1, slots));
        // Spark spreads the tasks over the executors, and reads a size without a unit as mebibytes.
        int together = (partitions + executors - 1) / executors;
        checkHeap(
                unknowns / partitions * together,
                conf.getSizeAsMb("spark.executor.memory", "1g") * MEBIBYTE,
                "an executor",
                "Raise spark.executor.memory, or use more executors and partitions");
    }

    /** The checks that need no running context. */
    static void checkSettings(SparkConf conf, int partitions) {
        ClusterSettings.timeout(conf);
        ClusterSettings.executorWait(conf);
        String master = conf.get("spark.master");
        if (conf.getBoolean("spark.dynamicAllocation.enabled", false) && !Contexts.isLocal(master)) {
            throw ClusterSettings.mistake(
                    "dynamic allocation is on, and Spark runs no barrier stage with it. Set"
                            + " spark.dynamicAllocation.enabled=false, and spark.executor.instances to the number of executors");
        }
        int requested = Slots.requested(conf).orElse(partitions);
        if (requested < partitions) {
            String setting = master.startsWith("spark:")
                    ? "spark.cores.max"
                    : master.startsWith("local")
                            ? "the numbers in " + master
                            : "spark.executor.instances or spark.executor.cores";
            throw ClusterSettings.mistake(shortage(partitions, "the application asks for " + requested) + "Raise "
                    + setting + ", or lower --partitions");
        }
    }

    private static String shortage(int partitions, String supply) {
        return partitions + " partitions need " + partitions + " task slots at once, but " + supply + ". ";
    }

    private static void checkHeap(long unknowns, long heap, String owner, String advice) {
        long least = unknowns * LEAST_BYTES_PER_UNKNOWN;
        if (least > heap) {
            throw ClusterSettings.mistake(String.format(
                    Locale.ROOT,
                    "%s would hold %,d unknowns, which need more than %,d MB, but its heap is %,d MB. %s",
                    owner,
                    unknowns,
                    least / MEBIBYTE,
                    heap / MEBIBYTE,
                    advice));
        }
    }
}
