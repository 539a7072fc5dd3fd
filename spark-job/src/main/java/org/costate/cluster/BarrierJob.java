package org.costate.cluster;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkException;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import scala.collection.Iterator;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction2;

/** Runs one barrier {@code mapPartitions} stage as a job with a description and a tag. */
final class BarrierJob {
    private static final ClassTag<byte[]> BYTES = ClassTag$.MODULE$.apply(byte[].class);

    /** With its call site given, Spark also does not walk the stack to find one. */
    private static final List<String> DESCRIPTIONS =
            List.of("spark.job.description", "callSite.short", "callSite.long");

    private BarrierJob() {}

    /** The replies by rank. The calling thread's job group and description are as before afterwards. */
    static List<Reply> run(RDD<PartBlock> parts, StageBody body, String description, String tag)
            throws SparkException, InterruptedException {
        SparkContext context = parts.context();
        Map<String, String> before = new HashMap<>();
        for (String key : DESCRIPTIONS) {
            before.put(key, context.getLocalProperty(key));
            context.setLocalProperty(key, description);
        }
        context.addJobTag(tag);
        try {
            RDD<byte[]> stage = parts.barrier().mapPartitions(body, false, BYTES);
            return Arrays.stream((byte[][]) context.runJob(stage, new OnlyElement(), BYTES))
                    .map(bytes -> (Reply) Packing.unpack(bytes))
                    .toList();
        } finally {
            context.removeJobTag(tag);
            before.forEach(context::setLocalProperty);
        }
    }

    /** Stands in for {@code collect}, whose lambdas make Spark parse two of its largest classes for every job. */
    private static final class OnlyElement extends AbstractFunction2<TaskContext, Iterator<byte[]>, byte[]>
            implements Serializable {
        private static final long serialVersionUID = 1L;

        @Override
        public byte[] apply(TaskContext task, Iterator<byte[]> elements) {
            return elements.next();
        }
    }
}
