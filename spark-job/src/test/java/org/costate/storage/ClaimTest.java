package org.costate.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClaimTest {
    @TempDir
    Path temporary;

    private Folder folder() {
        return Folder.at(temporary.resolve("run").toUri(), Configuration::new);
    }

    @Test
    void aLocalFolderHasOneWriterAtATime() {
        try (Claim first = Claim.on(folder()).orElseThrow()) {
            assertThat(Claim.on(folder())).isEmpty();
            first.confirm();
        }
        Claim.on(folder()).orElseThrow().close();
    }

    @Test
    void aLeaseThatBeatsIsRespected() {
        try (Claim first = Lease.take(folder(), Duration.ofMillis(10)).orElseThrow()) {
            assertThat(Lease.take(folder(), Duration.ofMillis(500))).isEmpty();
            first.confirm();
        }
        assertThat(folder().folder(Lease.NAME).list()).isEmpty();
    }

    @Test
    void aSilentLeaseIsTakenOverAndItsHolderFindsOut() {
        try (Claim paused = Lease.take(folder(), Duration.ofHours(1)).orElseThrow();
                Claim second = Lease.take(folder(), Duration.ofMillis(10)).orElseThrow()) {
            assertThatThrownBy(paused::confirm).isInstanceOf(Claim.Lost.class);
            second.confirm();
        }
    }
}
