package org.costate.cluster.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.costate.cluster.network.LoopbackTeam.HOST;
import static org.costate.cluster.network.LoopbackTeam.onThreads;

import java.io.IOException;
import java.time.Duration;
import org.costate.comm.BrokenCommunicatorException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class HubTest {
    @Test
    void everyRankStandsDownWhenOneHasMovedAndTheTeamGoesOnWhenItIsBack() {
        try (LoopbackTeam team = new LoopbackTeam(3, 2, LoopbackTeam.TLS)) {
            assertThat(onThreads(3, rank -> team.nodes.get(rank == 0 ? 0 : 1).attend(rank)))
                    .containsOnly(false);
            assertThat(onThreads(3, rank -> team.nodes.get(rank % 2).attend(rank)))
                    .containsOnly(true);
            assertThat(team.hub.ending()).isEmpty();
        }
    }

    @Test
    void aSilentExecutorIsNamedAsHung() throws IOException {
        Hub hub = Hub.open(HOST, HOST, 1, 1, LoopbackTeam.TLS, LoopbackTeam.PATIENT, text -> {});
        try (Link link = member(hub, "7")) {
            hub.advance(LoopbackTeam.PATIENT);
            assertThat(hub.ending()).isEmpty();
            while (hub.ending().isEmpty()) {
                hub.advance(Duration.ofSeconds(1));
            }
            assertThat(link.in().read()).isEqualTo(-1);
        }
        assertThat(hub.ending()).contains(new Ending.Hung("7"));
    }

    @Test
    void anExecutorThatDiesWakesTheRanksAtTheRollCall() throws IOException {
        try (LoopbackTeam team = new LoopbackTeam(2, 2, LoopbackTeam.TLS)) {
            member(team.hub, "9").close();
            assertThatThrownBy(() -> team.nodes.get(0).attend(0)).isInstanceOf(BrokenCommunicatorException.class);
            assertThat(team.hub.ending()).contains(new Ending.Lost("the connection to executor 9 ended"));
        }
    }

    private static Link member(Hub hub, String executor) throws IOException {
        Link link = hub.invitation().network().dial(hub.invitation().hub(), LoopbackTeam.PATIENT);
        link.send(out -> {
            out.writeUTF(executor);
            new Address(HOST, 1).write(out);
        });
        return link;
    }
}
