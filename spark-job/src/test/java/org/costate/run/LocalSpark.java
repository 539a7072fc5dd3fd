package org.costate.run;

import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.costate.cluster.Contexts;
import org.costate.storage.FailingFileSystem;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** One context with three slots for all the tests of a class. */
public final class LocalSpark implements BeforeAllCallback, AfterAllCallback {
    private JavaSparkContext context;

    @Override
    public void beforeAll(ExtensionContext test) {
        context = Contexts.open("test", "local[3]", 3);
        context.setLogLevel("ERROR");
        FailingFileSystem.register(context.hadoopConfiguration());
    }

    @Override
    public void afterAll(ExtensionContext test) {
        context.close();
    }

    public JavaSparkContext context() {
        return context;
    }

    public SparkSession session() {
        return SparkSession.builder()
                .sparkContext(context.sc())
                .config("spark.sql.shuffle.partitions", 1)
                .config("spark.sql.codegen.wholeStage", false)
                .getOrCreate();
    }

    public Runner runner(RunListener listener) {
        return new Runner(slots -> context, listener);
    }

    public Runner runner() {
        return runner(new RunListener() {});
    }
}
