package org.costate.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Python module, imported from the jar, on the PySpark that {@code .ci/run} installs. */
class PythonIT {
    private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

    @Test
    void solvesSweepsAndProbesFromPySpark(@TempDir Path directory) throws IOException, InterruptedException {
        Path tools = ROOT.resolve("target/pyspark/bin");
        assumeTrue(Files.exists(tools.resolve("spark-submit")), "PySpark is not installed in target/pyspark");
        Path jar = ROOT.resolve("spark-job/target/costate.jar");
        Path script = Files.copy(ROOT.resolve("python/check_costate.py"), directory.resolve("job.py"));
        Ending ending = Ending.ofProcess(
                directory,
                Map.of(
                        "PATH",
                        tools + ":" + System.getenv("PATH"),
                        "JAVA_HOME",
                        System.getProperty("java.home"),
                        "JAVA_TOOL_OPTIONS",
                        "-XX:TieredStopAtLevel=1",
                        "SPARK_LOCAL_IP",
                        "127.0.0.1"),
                tools.resolve("spark-submit"),
                "--master",
                "local[2]",
                "--conf",
                "spark.ui.enabled=false",
                "--jars",
                jar,
                "--py-files",
                jar,
                script,
                directory);
        assertThat(ending.out()).as(ending.err()).contains("all checks passed");
    }
}
