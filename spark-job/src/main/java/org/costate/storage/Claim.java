package org.costate.storage;

import java.util.List;
import java.util.Optional;

/** The right to write to a folder. One process has it at a time, and one that is killed loses it. */
public sealed interface Claim extends AutoCloseable permits DiskLock, Lease {
    /** What claims may leave in a folder. */
    List<String> NAMES = List.of(DiskLock.NAME, Lease.NAME);

    /** Claims a folder, making it if need be. Empty if a living process has it. */
    static Optional<Claim> on(Folder folder) {
        return folder.isLocal() ? DiskLock.take(folder) : Lease.take(folder, Lease.BEAT);
    }

    /** Throws {@link Lost} if another process took this one for dead. Call it before changing the folder. */
    void confirm();

    @Override
    void close();

    /** The folder has another writer now, and must be left alone. */
    final class Lost extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Lost(Folder folder) {
            super("another run has taken over " + folder);
        }
    }
}
