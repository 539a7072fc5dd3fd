package org.costate.cluster;

import java.lang.reflect.Field;
import java.util.HashSet;
import java.util.Set;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.HealthTracker;
import org.apache.spark.scheduler.TaskSchedulerImpl;
import org.apache.spark.scheduler.cluster.CoarseGrainedSchedulerBackend;
import org.apache.spark.scheduler.cluster.ExecutorData;
import scala.Tuple2;
import scala.collection.Iterator;

/**
 * What Spark's scheduler knows now. Its count of slots includes the executors that it has excluded, though it gives those
 * no task. None of this has a public counterpart.
 *
 * @param usableSlots those of the executors that can get a task, whether busy or not
 * @param excluded the ids of the executors that are excluded, are on an excluded node, or are being removed
 * @param widest the most slots of one executor, or 0 if that is not known
 */
record Scheduler(int usableSlots, int excludedSlots, Set<String> excluded, int widest) {
    static Scheduler of(JavaSparkContext context) {
        SparkContext spark = context.sc();
        if (context.isLocal()
                || !(spark.taskScheduler() instanceof TaskSchedulerImpl tasks)
                || !(spark.schedulerBackend() instanceof CoarseGrainedSchedulerBackend backend)) {
            return new Scheduler(allSlots(spark), 0, Set.of(), 0);
        }
        // Spark takes the two locks in this order.
        synchronized (tasks) {
            synchronized (backend) {
                return read(spark, tasks, backend);
            }
        }
    }

    /** Whether the application has no task running on a cluster. */
    static boolean isIdle(JavaSparkContext context) {
        if (context.isLocal() || !(context.sc().taskScheduler() instanceof TaskSchedulerImpl tasks)) {
            return false;
        }
        for (Iterator<Object> counts = tasks.runningTasksByExecutors().valuesIterator(); counts.hasNext(); ) {
            if ((Integer) counts.next() > 0) {
                return false;
            }
        }
        return true;
    }

    private static Scheduler read(SparkContext spark, TaskSchedulerImpl tasks, CoarseGrainedSchedulerBackend backend) {
        HealthTracker health =
                tasks.healthTrackerOpt().isDefined() ? tasks.healthTrackerOpt().get() : null;
        Set<String> excluded = new HashSet<>();
        int excludedSlots = 0;
        int widest = 0;
        for (Iterator<Tuple2<String, ExecutorData>> executors = executors(backend); executors.hasNext(); ) {
            Tuple2<String, ExecutorData> executor = executors.next();
            String id = executor._1();
            int slots = executor._2().totalCores() / tasks.CPUS_PER_TASK();
            widest = Math.max(widest, slots);
            if (!backend.isExecutorActive(id)) {
                excluded.add(id);
            } else if (health != null
                    && (health.isExecutorExcluded(id)
                            || health.isNodeExcluded(executor._2().executorHost()))) {
                excluded.add(id);
                excludedSlots += slots;
            }
        }
        return new Scheduler(Math.max(0, allSlots(spark) - excludedSlots), excludedSlots, excluded, widest);
    }

    private static int allSlots(SparkContext spark) {
        return spark.maxNumConcurrentTasks(spark.resourceProfileManager().defaultResourceProfile());
    }

    /** None in a Spark that keeps them otherwise. The {@link Watchdog} still ends a stage that never starts there. */
    @SuppressWarnings("unchecked") // Spark declares the field with these types.
    private static Iterator<Tuple2<String, ExecutorData>> executors(CoarseGrainedSchedulerBackend backend) {
        for (Field field : CoarseGrainedSchedulerBackend.class.getDeclaredFields()) {
            if (field.getName().endsWith("executorDataMap")) {
                try {
                    field.setAccessible(true);
                    return ((scala.collection.Iterable<Tuple2<String, ExecutorData>>) field.get(backend)).iterator();
                } catch (IllegalAccessException e) {
                    throw new IllegalStateException(e);
                }
            }
        }
        return scala.Option.<Tuple2<String, ExecutorData>>empty().iterator();
    }
}
