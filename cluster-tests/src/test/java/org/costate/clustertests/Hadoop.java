package org.costate.clustertests;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;
import org.costate.storage.Folder;

/** HDFS and YARN in this process, on loopback. Containers are processes of their own. */
final class Hadoop implements AutoCloseable {
    private static final Map<String, String> SETTINGS = Map.of(
            "yarn.scheduler.capacity.root.queues", "default",
            "yarn.scheduler.capacity.root.default.capacity", "100",
            "yarn.scheduler.capacity.maximum-am-resource-percent", "1",
            "yarn.scheduler.minimum-allocation-mb", "128",
            "yarn.minicluster.yarn.nodemanager.resource.memory-mb", "8192",
            "yarn.nodemanager.disk-health-checker.enable", "false",
            "yarn.resourcemanager.nodemanagers.heartbeat-interval-ms", "200",
            "yarn.resourcemanager.hostname", "localhost",
            "yarn.nodemanager.hostname", "localhost");

    private final MiniDFSCluster hdfs;
    private final MiniYARNCluster yarn = new MiniYARNCluster("costate", 1, 1, 1);

    Hadoop(Path directory, Map<String, String> site) throws Exception {
        Configuration conf = new YarnConfiguration();
        SETTINGS.forEach(conf::set);
        site.forEach(conf::set);
        hdfs = new MiniDFSCluster.Builder(conf, directory.resolve("hdfs").toFile()).build();
        // The mini HDFS has named a class that only it has.
        conf.set("net.topology.node.switch.mapping.impl", "org.apache.hadoop.net.ScriptBasedMapping");
        yarn.init(conf);
        yarn.start();
        Patience.await("the node manager to register", () -> yarn.waitForNodeManagersToConnect(100));
    }

    /** Points an installation at this cluster, with containers small enough for a test. */
    void serve(Spark spark) throws IOException {
        Path folder = Files.createDirectories(spark.home.resolve("hadoop"));
        try (OutputStream out = Files.newOutputStream(folder.resolve("core-site.xml"))) {
            yarn.getConfig().writeXml(out);
        }
        // YARN's defaults would otherwise replace the addresses in core-site.xml.
        Files.copy(folder.resolve("core-site.xml"), folder.resolve("yarn-site.xml"));
        spark.environment.put("HADOOP_CONF_DIR", folder.toString());
        spark.insist(
                "spark.yarn.jars=local:" + spark.home.resolve("jars") + "/*",
                "spark.executor.instances=2",
                "spark.executor.cores=1",
                "spark.executor.memory=600m",
                "spark.driver.memory=600m",
                "spark.yarn.report.interval=300ms");
        for (Map.Entry<String, String> variable : spark.environment.entrySet()) {
            if (variable.getKey().matches("JAVA_.*|SPARK_LOCAL_.*|AWS_.*")) {
                spark.insist("spark.yarn.appMasterEnv." + variable, "spark.executorEnv." + variable);
            }
        }
    }

    Folder folder(String uri) {
        return Folder.at(URI.create(uri), yarn::getConfig);
    }

    void upload(Path file, String uri) throws IOException {
        int slash = uri.lastIndexOf('/');
        folder(uri.substring(0, slash + 1)).write(uri.substring(slash + 1), out -> Files.copy(file, out));
    }

    @Override
    public void close() {
        yarn.stop();
        hdfs.close();
    }
}
