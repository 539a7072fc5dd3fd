package org.costate.cli;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.OutputStreamAppender;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.apache.logging.log4j.core.layout.PatternLayout;
import org.costate.storage.Folder;
import org.jspecify.annotations.Nullable;

/**
 * The driver's log, kept off the console. It waits in memory until there is a run's directory for it, or until the end
 * if that directory is remote, since not every file system can append.
 */
final class SparkLog extends OutputStream {
    static final String NAME = "spark.log";
    private static final int MOST_BYTES_WAITING = 16 << 20;

    private final ByteArrayOutputStream waiting = new ByteArrayOutputStream();
    private @Nullable Folder home;
    private boolean appending;
    private @Nullable OutputStream file;

    /** Takes over Log4j, unless the user has configured it, or the installation behind {@code spark-submit} has. */
    void capture() {
        boolean configured = Stream.of("log4j2.configurationFile", "log4j.configurationFile", "spark.submit.deployMode")
                .anyMatch(key -> System.getProperty(key) != null);
        if (configured || !(LogManager.getContext(false) instanceof LoggerContext context)) {
            return;
        }
        Appender appender = OutputStreamAppender.newBuilder()
                .setName(NAME)
                .setTarget(this)
                .setLayout(PatternLayout.newBuilder()
                        .withPattern("%d{ISO8601} %p %c{1}: %m%n%ex")
                        .build())
                .build();
        appender.start();
        LoggerConfig root = context.getConfiguration().getRootLogger();
        root.getAppenders().keySet().forEach(root::removeAppender);
        root.addAppender(appender, null, null);
        root.setLevel(Level.INFO);
        context.updateLoggers();
    }

    /** Only the first call counts. */
    synchronized void keepIn(Folder directory, boolean append) {
        if (home != null || waiting.size() == 0) {
            return;
        }
        home = directory;
        appending = append;
        if (directory.isLocal()) {
            try {
                file = Files.newOutputStream(
                        Path.of(directory.describe(NAME)),
                        StandardOpenOption.CREATE,
                        append ? StandardOpenOption.APPEND : StandardOpenOption.TRUNCATE_EXISTING);
                waiting.writeTo(file);
                waiting.reset();
            } catch (IOException ignored) {
                // The run reports a file system that fails, and is not ended for the sake of its log.
            }
        }
    }

    @Override
    public void write(int value) {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public synchronized void write(byte[] bytes, int offset, int length) {
        try {
            if (file != null) {
                file.write(bytes, offset, length);
                return;
            }
        } catch (IOException e) {
            file = null;
        }
        if (waiting.size() > MOST_BYTES_WAITING) {
            // The end of a log tells most about a failure.
            byte[] all = waiting.toByteArray();
            waiting.reset();
            waiting.write(all, all.length / 2, all.length - all.length / 2);
        }
        waiting.write(bytes, offset, length);
    }

    @Override
    public void close() {
        Folder remote;
        byte[] text;
        synchronized (this) {
            remote = home != null && !home.isLocal() ? home : null;
            text = waiting.toByteArray();
        }
        // Hadoop's threads log while they write, so the lock is not held here.
        try (OutputStream local = detach()) {
            if (remote != null && local == null) {
                byte[] earlier = appending && remote.exists(NAME) ? remote.read(NAME) : new byte[0];
                remote.write(NAME, out -> {
                    out.write(earlier);
                    out.write(text);
                });
            }
        } catch (IOException | UncheckedIOException ignored) {
            // As in keepIn.
        }
    }

    private synchronized @Nullable OutputStream detach() {
        OutputStream open = file;
        file = null;
        return open;
    }
}
