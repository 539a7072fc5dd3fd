package org.costate.storage;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/** The local disk without Hadoop's .crc files, and without the chmod process that it forks for each new file. */
final class PlainLocalFileSystem extends RawLocalFileSystem {
    static final FileSystem INSTANCE = start();

    private PlainLocalFileSystem() {}

    private static FileSystem start() {
        FileSystem system = new PlainLocalFileSystem();
        try {
            system.initialize(URI.create("file:///"), new Configuration(false));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return system;
    }

    /** The user's umask decides. */
    @Override
    public void setPermission(Path path, FsPermission permission) {}
}
