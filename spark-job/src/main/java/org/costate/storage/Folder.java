package org.costate.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StreamCapabilities;
import org.apache.hadoop.hdfs.DistributedFileSystem;

/**
 * A directory, which need not exist yet. Names are relative to it and may hold slashes. Every failure is an {@link
 * UncheckedIOException} that names the file.
 */
public final class Folder {
    /** File systems that show a file while it is being written, and rename at no cost. Object stores do neither. */
    private static final Set<String> RENAMING = Set.of("file", "hdfs", "viewfs", "webhdfs", "swebhdfs");

    private final FileSystem system;
    private final Path path;

    public Folder(FileSystem system, Path path) {
        this.system = system;
        this.path = system.makeQualified(path);
    }

    /** The bytes of a new file. */
    @FunctionalInterface
    public interface Content {
        void writeTo(FSDataOutputStream out) throws IOException;
    }

    @FunctionalInterface
    private interface Access<T> {
        T on(Path file) throws IOException;
    }

    /** The folder at an absolute URI. The configuration is not asked for if it is local. */
    public static Folder at(URI uri, Supplier<Configuration> hadoop) {
        Path path = new Path(uri);
        try {
            return new Folder(
                    "file".equals(uri.getScheme()) ? PlainLocalFileSystem.INSTANCE : path.getFileSystem(hadoop.get()),
                    path);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot reach " + path + ": " + e.getMessage(), e);
        }
    }

    public URI uri() {
        return path.toUri();
    }

    public boolean isLocal() {
        return "file".equals(uri().getScheme());
    }

    public Folder folder(String name) {
        return new Folder(system, resolve(name));
    }

    public boolean exists(String name) {
        return access("read", name, system::exists);
    }

    /** How many of this folder and its parents do not exist. */
    public int missingLevels() {
        return path.isRoot() || exists("") ? 0 : 1 + parent().missingLevels();
    }

    /** Whether this, or the nearest parent that exists, is a file, so that the folder cannot be made. */
    public boolean isBlockedByFile() {
        return missingLevels() > 0
                ? parent().isBlockedByFile()
                : access("read", "", folder -> !system.getFileStatus(folder).isDirectory());
    }

    /** The sorted names of the entries, or none if the folder does not exist. */
    public List<String> list() {
        return access("list", "", folder -> {
            try {
                return Arrays.stream(system.listStatus(folder))
                        .map(status -> status.getPath().getName())
                        .sorted()
                        .toList();
            } catch (FileNotFoundException absent) {
                return List.of();
            }
        });
    }

    public long length(String name) {
        return access("read", name, file -> system.getFileStatus(file).getLen());
    }

    public FSDataInputStream open(String name) {
        return access("read", name, system::open);
    }

    public byte[] read(String name) {
        return access("read", name, file -> {
            try (InputStream in = system.open(file)) {
                return in.readAllBytes();
            }
        });
    }

    public void write(String name, String text) {
        write(name, out -> out.write(text.getBytes(UTF_8)));
    }

    /**
     * Creates or replaces a file, and returns its length. If that fails, an earlier file of the name stays. On disks and
     * HDFS it is written under a hidden name first, so that Spark never meets half of it.
     */
    public long write(String name, Content content) {
        return access(
                "write",
                name,
                file -> RENAMING.contains(uri().getScheme()) ? draftAndRename(file, content) : put(file, content));
    }

    public void rename(String from, String to) {
        access("write", to, file -> replace(resolve(from), file));
    }

    /** Deletes a file or a whole folder, if there is one. */
    public void delete(String name) {
        access("delete", name, file -> {
            if (!system.delete(file, true) && system.exists(file)) {
                throw new IOException("the file system refused");
            }
            return file;
        });
    }

    /** Deletes this folder and then its parents, so many in all, while they hold nothing. */
    public void deleteEmptyLevels(int levels) {
        if (levels > 0 && list().isEmpty()) {
            access("delete", "", folder -> system.delete(folder, false));
            parent().deleteEmptyLevels(levels - 1);
        }
    }

    /** A file's path as the user would write it. */
    public String describe(String name) {
        Path file = resolve(name);
        return isLocal() ? new File(file.toUri().getPath()).getPath() : file.toString();
    }

    @Override
    public String toString() {
        return describe("");
    }

    private Folder parent() {
        return new Folder(system, path.getParent());
    }

    private long draftAndRename(Path file, Content content) throws IOException {
        Path draft = new Path(file.getParent(), child("." + file.getName() + ".draft"));
        boolean written = false;
        try {
            long length = put(draft, content);
            replace(draft, file);
            written = true;
            return length;
        } finally {
            if (!written) {
                discard(draft);
            }
        }
    }

    /** Closing is what makes an object store publish a file, so a stream that has failed is aborted first. */
    private long put(Path file, Content content) throws IOException {
        try (FSDataOutputStream out = system.create(file, true, 1 << 16)) {
            try {
                content.writeTo(out);
            } catch (IOException | RuntimeException | Error failure) {
                if (out.hasCapability(StreamCapabilities.ABORTABLE_STREAM)) {
                    out.abort();
                }
                throw failure;
            }
            return out.getPos();
        }
    }

    /** {@link FileSystem#rename} only returns false if the target exists, except on a POSIX disk. */
    private Path replace(Path from, Path to) throws IOException {
        if (!isLocal() && system instanceof DistributedFileSystem hdfs) {
            hdfs.rename(from, to, Options.Rename.OVERWRITE);
        } else if (!system.rename(from, to)
                && !(system.exists(from) && system.delete(to, false) && system.rename(from, to))) {
            throw new IOException("the file system refused to rename " + from.getName());
        }
        return to;
    }

    private void discard(Path draft) {
        try {
            system.delete(draft, false);
        } catch (IOException ignored) {
            // The failure to write is the one to report.
        }
    }

    private Path resolve(String name) {
        return name.isEmpty() ? path : new Path(path, child(name));
    }

    /** A relative path in which a colon does not start a scheme. */
    private static Path child(String name) {
        return new Path(null, null, name);
    }

    private <T> T access(String verb, String name, Access<T> action) {
        try {
            return action.on(resolve(name));
        } catch (IOException e) {
            throw failure(verb, name, e);
        } catch (FSError e) {
            // This is how Hadoop reports a full local disk.
            throw failure(verb, name, e.getCause() instanceof IOException cause ? cause : new IOException(e));
        }
    }

    UncheckedIOException failure(String verb, String name, IOException cause) {
        // Parquet wraps "No space left on device" in a dump of its page header, and HDFS appends its server's stack.
        Throwable root = ExceptionUtils.getRootCause(cause);
        String reason = Objects.requireNonNullElse(root.getMessage(), "")
                .lines()
                .findFirst()
                .orElse(root.toString());
        return new UncheckedIOException("cannot " + verb + " " + describe(name) + ": " + reason, cause);
    }
}
