package org.costate.clustertests;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A Spark installation in a test's directory, made of links to Maven's jars. */
final class Spark {
    /** These runs are over before an optimising compiler or a parallel collector would pay. */
    static final String QUICK_JVM = "-XX:TieredStopAtLevel=1 -XX:-UsePerfData";

    final Path home;
    final Map<String, String> environment = new HashMap<>();
    private final Path directory;

    private Spark(Path directory, Path classpath, String scala) throws IOException {
        this.directory = directory;
        home = directory.resolve("spark");
        Path jars = Files.createDirectories(home.resolve("jars"));
        for (String jar : Files.readString(classpath).strip().split(File.pathSeparator, -1)) {
            Files.createSymbolicLink(jars.resolve(Path.of(jar).getFileName()), Path.of(jar));
        }
        Path bin = Files.createDirectories(home.resolve("bin"));
        Files.createFile(Files.createDirectories(conf()).resolve("arguments"));
        install("spark-submit", bin);
        environment.putAll(Map.of(
                "JAVA_HOME",
                System.getProperty("java.home"),
                "JAVA_TOOL_OPTIONS",
                QUICK_JVM,
                "PATH",
                bin + File.pathSeparator + System.getenv("PATH"),
                "SPARK_HOME",
                home.toString(),
                "SPARK_CONF_DIR",
                conf().toString(),
                "SPARK_SCALA_VERSION",
                scala,
                "SPARK_LOCAL_IP",
                "127.0.0.1",
                "SPARK_LOCAL_HOSTNAME",
                "localhost",
                "AWS_EC2_METADATA_DISABLED",
                "true"));
        insist("spark.ui.enabled=false", "spark.local.dir=" + directory.resolve("scratch"));
    }

    static Spark three(Path directory) throws IOException {
        return new Spark(directory, Path.of("target/spark.classpath"), "2.12");
    }

    static Spark four(Path directory) throws IOException {
        return new Spark(directory, Path.of("spark-4/target/spark.classpath"), "2.13");
    }

    /** Copies a script from the test resources. */
    static Path install(String script, Path folder) throws IOException {
        Path file = folder.resolve(script);
        try (InputStream in = Spark.class.getResourceAsStream("/" + script)) {
            Files.copy(in, file);
        }
        return Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-xr-x"));
    }

    Path conf() {
        return home.resolve("conf");
    }

    /** Adds KEY=VALUE properties to every submission. They win over any properties file. */
    void insist(String... properties) throws IOException {
        List<String> arguments = Stream.of(properties)
                .flatMap(property -> Stream.of("--conf", property))
                .toList();
        Files.write(conf().resolve("arguments"), arguments, StandardOpenOption.APPEND);
    }

    Path launcher() {
        return home.resolve("bin/spark-submit");
    }

    /** Runs a command that must succeed, and returns its output. */
    String complete(Object... command) throws IOException, InterruptedException {
        try (Child child = run(command)) {
            return child.assertExit(0);
        }
    }

    Child submit(Object... arguments) throws IOException {
        return run(Stream.concat(Stream.of(launcher()), Stream.of(arguments)).toArray());
    }

    /** Runs a command with this installation in its environment. */
    Child run(Object... command) throws IOException {
        ProcessBuilder builder =
                new ProcessBuilder(Stream.of(command).map(Object::toString).toList()).directory(directory.toFile());
        builder.environment().keySet().removeIf(name -> name.matches("(SPARK|HADOOP|YARN|AWS)_.*"));
        builder.environment().putAll(environment);
        return new Child(builder);
    }
}
