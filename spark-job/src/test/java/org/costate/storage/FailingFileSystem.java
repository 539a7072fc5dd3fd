package org.costate.storage;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/**
 * The local disk as {@code failing:/path}, which has no locks and shows half-written files. After a number of files it
 * cuts every file short and deletes nothing, which leaves what a kill at that moment would.
 */
public final class FailingFileSystem extends RawLocalFileSystem {
    private static final AtomicInteger FILES_LEFT = new AtomicInteger(Integer.MAX_VALUE);

    public static Configuration register(Configuration hadoop) {
        hadoop.set("fs.failing.impl", FailingFileSystem.class.getName());
        return hadoop;
    }

    public static void failAfter(int files) {
        FILES_LEFT.set(files);
    }

    public static void mend() {
        failAfter(Integer.MAX_VALUE);
    }

    @Override
    public URI getUri() {
        return URI.create("failing:///");
    }

    @Override
    public String getScheme() {
        return "failing";
    }

    @Override
    public void setPermission(Path path, FsPermission permission) {}

    @Override
    public FileStatus getFileStatus(Path path) throws IOException {
        FileStatus status = super.getFileStatus(path);
        return new FileStatus(status.getLen(), status.isDirectory(), 1, 1 << 20, 0, status.getPath());
    }

    @Override
    public boolean delete(Path path, boolean recursive) throws IOException {
        return (FILES_LEFT.get() >= 0 || isLease(path)) && super.delete(path, recursive);
    }

    @Override
    public FSDataOutputStream create(
            Path path, boolean overwrite, int buffer, short copies, long block, Progressable progress)
            throws IOException {
        OutputStream file = super.create(path, overwrite, buffer, copies, block, progress);
        if (isLease(path) || FILES_LEFT.decrementAndGet() >= 0) {
            return new FSDataOutputStream(file, null);
        }
        return new FSDataOutputStream(
                new OutputStream() {
                    private int room = 40;

                    @Override
                    public void write(int value) throws IOException {
                        if (room-- <= 0) {
                            throw new IOException("No space left on device");
                        }
                        file.write(value);
                    }

                    @Override
                    public void close() throws IOException {
                        file.close();
                    }
                },
                null);
    }

    private static boolean isLease(Path path) {
        return path.toString().contains(Lease.NAME);
    }
}
