package org.costate.cluster;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.apache.spark.SparkConf;
import org.costate.input.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reads settings only: no context is started. */
class PreflightTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            yarn                    | dynamicAllocation.enabled=true                    | spark.dynamicAllocation.enabled=false
            yarn                    | executor.instances=3                              | asks for 3. Raise spark.executor.instances
            yarn                    | executor.instances=3 executor.cores=3 task.cpus=2 | asks for 3
            spark://localhost:7077  | cores.max=2                                       | Raise spark.cores.max
            local-cluster[3,1,1024] | task.cpus=1                                       | asks for 3
            local[4]                | costate.executorTimeout=soon                      | spark.costate.executorTimeout is 'soon'
            local[4]                | costate.executorWait=0                            | at least a second
            """)
    void aSettingThatCannotWorkIsNamed(String master, String settings, String advice) {
        assertThatThrownBy(() -> Preflight.checkSettings(conf(master, settings), 4))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(advice);
    }

    @ParameterizedTest
    @CsvSource({
        "yarn, executor.cores=2",
        "local[4], dynamicAllocation.enabled=true",
        "spark://localhost:7077, task.cpus=1"
    })
    void settingsThatCanWorkPass(String master, String settings) {
        assertThatCode(() -> Preflight.checkSettings(conf(master, settings), 4)).doesNotThrowAnyException();
    }

    @Test
    void memoryIsCountedForAllTheTasksOfAnExecutor() {
        SparkConf two = conf("yarn", "executor.instances=2 executor.cores=4 executor.memory=1024");
        assertThatThrownBy(() -> Preflight.checkExecutorMemory(two, 8, 4, 8, 3000L << 20))
                .hasMessageContainingAll("more than 1,500 MB", "its heap is 1,024 MB", "spark.executor.memory");
        SparkConf standalone = conf("spark://localhost:7077", "executor.memory=1024");
        assertThatThrownBy(() -> Preflight.checkExecutorMemory(standalone, 8, 4, 8, 3000L << 20))
                .hasMessageContaining("more than 1,500 MB");
        SparkConf many = conf("yarn", "executor.instances=16 executor.cores=4 executor.memory=1g");
        assertThatCode(() -> Preflight.checkExecutorMemory(many, 64, 4, 64, 3000L << 20))
                .doesNotThrowAnyException();
    }

    private static SparkConf conf(String master, String settings) {
        SparkConf conf = new SparkConf(false).setMaster(master);
        for (String setting : settings.split(" ", -1)) {
            String[] pair = setting.split("=", 2);
            conf.set("spark." + pair[0], pair[1]);
        }
        return conf;
    }
}
