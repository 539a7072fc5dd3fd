package org.costate.cluster;

import java.time.Duration;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** How many tasks the cluster can run at once. */
public final class Slots {
    private static final Duration POLL = Duration.ofMillis(100);

    /** A dead executor's sockets close a moment before Spark stops counting it. */
    private static final Duration SETTLING = Duration.ofSeconds(1);

    /** Executors that were started together register within about this time of each other. */
    private static final Duration ARRIVALS = Duration.ofSeconds(3);

    private Slots() {}

    /** The slots of the executors that are alive and not excluded, whether busy or not. */
    public static int now(JavaSparkContext context) {
        return Scheduler.of(context).usableSlots();
    }

    /** Tells the runs that this thread starts from now on how many run side by side. */
    public static void shareAmong(JavaSparkContext context, int runs) {
        context.setLocalProperty(ClusterSettings.CONCURRENT_RUNS, Integer.toString(runs));
    }

    /** The slots of an executor. A standalone master gives one all the free cores of its worker, unless it is told. */
    static int perExecutor(JavaSparkContext context) {
        int widest = Scheduler.of(context).widest();
        SparkConf conf = context.getConf();
        return Math.max(
                1, widest > 0 ? widest : conf.getInt("spark.executor.cores", 1) / conf.getInt("spark.task.cpus", 1));
    }

    /** The most ranks that share a heap, if the runs beside this one have as many partitions. */
    static int ranksPerHeap(JavaSparkContext context, int partitions) {
        return (int) Math.min(
                (long) partitions * ClusterSettings.concurrentRuns(context),
                context.isLocal() ? Math.max(partitions, now(context)) : perExecutor(context));
    }

    /**
     * Waits for lost executors to be replaced, and returns the number of partitions to go on with: all that are wanted,
     * or as many as there are slots when the wait is over.
     *
     * @throws TeamLostException if no executor is left
     */
    public static int afterLoss(JavaSparkContext context, int wanted) {
        if (!context.isLocal()) {
            pause(context, SETTLING);
        }
        int slots = await(context, wanted);
        if (slots == 0) {
            throw new TeamLostException(
                    "every executor is lost or excluded, and none came back within " + ClusterSettings.WAIT, null);
        }
        return Math.min(slots, wanted);
    }

    /** The slots there are, once they are enough or the wait is over. */
    static int await(JavaSparkContext context, int wanted) {
        long deadline = System.nanoTime()
                + ClusterSettings.executorWait(context.getConf()).toNanos();
        while (!context.isLocal() && mayGrow(Scheduler.of(context), wanted) && System.nanoTime() - deadline < 0) {
            pause(context, POLL);
        }
        return now(context);
    }

    /** The slots there are, once the first executor is there and no more are arriving. */
    static int awaitAll(JavaSparkContext context) {
        int slots = await(context, 1);
        for (int before = 0; !context.isLocal() && slots > before; slots = now(context)) {
            before = slots;
            pause(context, ARRIVALS);
        }
        return slots;
    }

    /** The slots that the application has asked for, where its settings tell. */
    static OptionalInt requested(SparkConf conf) {
        String master = conf.get("spark.master");
        int taskCores = conf.getInt("spark.task.cpus", 1);
        if (master.equals("yarn") || master.startsWith("k8s:")) {
            return OptionalInt.of(
                    conf.getInt("spark.executor.instances", 2) * (conf.getInt("spark.executor.cores", 1) / taskCores));
        }
        if (master.startsWith("local-cluster[")) {
            String[] numbers = master.replaceAll("[^0-9,]", "").split(",", -1);
            return OptionalInt.of(Integer.parseInt(numbers[0]) * (Integer.parseInt(numbers[1]) / taskCores));
        }
        return master.startsWith("spark:") && conf.contains("spark.cores.max")
                ? OptionalInt.of(conf.getInt("spark.cores.max", 0) / taskCores)
                : OptionalInt.empty();
    }

    /** Has a hung executor killed and another started. The public {@code killExecutor} would shrink the application. */
    static void replace(JavaSparkContext context, String executor) {
        if (!context.isLocal()) {
            context.sc().killAndReplaceExecutor(executor);
        }
    }

    /** Spark does not replace an executor that it has excluded, so waiting helps only if nothing else is left. */
    private static boolean mayGrow(Scheduler scheduler, int wanted) {
        return scheduler.usableSlots() == 0 || scheduler.usableSlots() + scheduler.excludedSlots() < wanted;
    }

    private static void pause(JavaSparkContext context, Duration time) {
        try {
            Thread.sleep(time.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        if (Thread.currentThread().isInterrupted() || context.sc().isStopped()) {
            throw new CancellationException("cancelled while waiting for executors");
        }
    }
}
