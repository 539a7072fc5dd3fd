package org.costate.clustertests;

import static org.assertj.core.api.Assertions.assertThat;

import com.amazonaws.services.elasticmapreduce.model.ActionOnFailure;
import com.amazonaws.services.elasticmapreduce.model.HadoopJarStepConfig;
import com.amazonaws.services.elasticmapreduce.model.StepConfig;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What can be checked of the configurations without EMR or Airflow. {@link YarnIT} runs their commands. */
class ConfigsIT {
    /** Runs a DAG file against stand-ins for Airflow, and prints its schedule and the command of its operator. */
    private static final String PRINT_DAG = """
            import runpy, sys
            from unittest.mock import MagicMock
            airflow = sys.modules["airflow"] = MagicMock()
            provider = sys.modules["airflow.providers.apache.spark.operators.spark_submit"] = MagicMock()
            runpy.run_path(sys.argv[1])
            task = provider.SparkSubmitOperator.call_args.kwargs
            print(airflow.DAG.call_args.kwargs["schedule"], "spark-submit", "--properties-file", task["properties_file"],
                  "--deploy-mode", task["deploy_mode"], task["application"], *task["application_args"])
            """;

    @Test
    void theEmrStepFitsTheSdksModel() throws IOException {
        // The AWS CLI takes the fields of a step and of its jar in one object, with a type.
        ObjectNode flat = (ObjectNode) Configs.emrStep();
        assertThat(flat.remove("Type").asText()).isEqualTo("CUSTOM_JAR");
        StepConfig step = Configs.AWS.treeToValue(flat.deepCopy().retain("Name", "ActionOnFailure"), StepConfig.class);
        HadoopJarStepConfig jar =
                Configs.AWS.treeToValue(flat.remove(List.of("Name", "ActionOnFailure")), HadoopJarStepConfig.class);
        assertThat(ActionOnFailure.fromValue(step.getActionOnFailure())).isEqualTo(ActionOnFailure.CONTINUE);
        assertThat(jar.getJar()).isEqualTo("command-runner.jar");
        assertThat(jar.getArgs()).startsWith("spark-submit");
    }

    @Test
    void theEmrConfigurationsFitTheSdksModelAndAgreeWithYarns() throws IOException {
        Properties yarn = new Properties();
        try (Reader in = Files.newBufferedReader(Configs.YARN)) {
            yarn.load(in);
        }
        assertThat(Configs.emrSparkDefaults()).containsEntry("spark.dynamicAllocation.enabled", "false");
        for (String size : List.of("executor.instances", "executor.cores", "executor.memory", "driver.memory")) {
            assertThat(Configs.emrSparkDefaults()).containsEntry("spark." + size, yarn.getProperty("spark." + size));
        }
    }

    @Test
    void theAirflowDagSubmitsWhatTheCronLineDoes(@TempDir Path directory) throws Exception {
        Configs.Cron cron = Configs.cron();
        ProcessBuilder echo = new ProcessBuilder("sh", "-c", "echo " + cron.command());
        echo.environment().putAll(cron.variables());
        ProcessBuilder dag = new ProcessBuilder(
                "python3",
                "-c",
                PRINT_DAG,
                Project.CONFIGS.resolve("airflow/nightly_sweep.py").toString());
        try (Child line = new Child(echo.directory(directory.toFile()));
                Child operator = new Child(dag.directory(directory.toFile()))) {
            assertThat(operator.assertExit(0)).isEqualTo(cron.schedule() + " " + line.assertExit(0));
        }
    }
}
