package org.costate.storage;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A claim by the operating system's file lock, which ends with its process. */
final class DiskLock implements Claim {
    static final String NAME = ".lock";

    /** Closing any channel to a file drops the process's POSIX lock on it, so a second is never opened. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Folder folder;
    private final Path file;
    private final FileChannel channel;

    private DiskLock(Folder folder, Path file, FileChannel channel) {
        this.folder = folder;
        this.file = file;
        this.channel = channel;
    }

    static Optional<Claim> take(Folder folder) {
        try {
            Path directory = Path.of(folder.toString());
            if (!Files.isDirectory(directory)) {
                Files.createDirectories(directory);
            }
            Path file = directory.toRealPath().resolve(NAME);
            return HELD.add(file) ? lock(folder, file) : Optional.empty();
        } catch (IOException e) {
            throw folder.failure("write to", "", new IOException(e.toString()));
        }
    }

    private static Optional<Claim> lock(Folder folder, Path file) throws IOException {
        FileChannel channel = null;
        boolean locked = false;
        try {
            channel = FileChannel.open(file, CREATE, WRITE);
            try {
                locked = channel.tryLock() != null;
            } catch (IOException unsupported) {
                // Some network file systems are mounted without locks.
                return Lease.take(folder, Lease.BEAT);
            }
            return locked ? Optional.of(new DiskLock(folder, file, channel)) : Optional.empty();
        } finally {
            if (!locked) {
                if (channel != null) {
                    channel.close();
                }
                HELD.remove(file);
            }
        }
    }

    /** A lock cannot be taken from a living process. */
    @Override
    public void confirm() {}

    /** The file stays: a process that had just opened it would otherwise lock a file that no other can see. */
    @Override
    public void close() {
        if (!channel.isOpen()) {
            return;
        }
        try {
            channel.close();
        } catch (IOException e) {
            throw folder.failure("close", NAME, e);
        } finally {
            HELD.remove(file);
        }
    }
}
