package org.costate.cluster.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.costate.cluster.network.LoopbackTeam.HOST;
import static org.costate.cluster.network.LoopbackTeam.PATIENT;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The hub's port and the executors' ports are all listeners. This one echoes a number. */
@Timeout(120)
class ListenerTest {
    private final Secret secret = new Secret(false);
    private final AtomicInteger served = new AtomicInteger();
    private final ServerPort listener;
    private final Address address;

    ListenerTest() throws IOException {
        listener = new ServerPort(HOST, secret, PATIENT);
        address = new Address(HOST, listener.port());
        listener.serve(link -> {
            served.incrementAndGet();
            try {
                int number = link.in().readInt();
                link.send(out -> out.writeInt(number));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    @AfterEach
    void close() {
        listener.close();
    }

    @Test
    void anotherRunsSecretIsDropped() throws IOException {
        assertThatThrownBy(() -> Link.dial(address, new Secret(false), PATIENT)).isInstanceOf(IOException.class);
        assertOnlyAMemberIsServed();
    }

    @Test
    void junkIsDropped() throws IOException {
        Random random = new Random(1);
        for (int length : new int[] {0, 1, 31, 63, 64, 65, 5000}) {
            byte[] junk = new byte[length];
            random.nextBytes(junk);
            try (Socket socket = connect()) {
                socket.getOutputStream().write(junk);
                socket.shutdownOutput();
                assertThat(socket.getInputStream().readAllBytes()).hasSize(Secret.BYTES);
            } catch (SocketException reset) {
                assertThat(length).as("only unread junk resets a connection").isGreaterThan(2 * Secret.BYTES);
            }
        }
        assertOnlyAMemberIsServed();
    }

    @Test
    void aProofForOneConnectionIsWorthlessOnTheNext() throws IOException {
        byte[] ours = Secret.randomBytes();
        try (Socket first = connect();
                Socket second = connect()) {
            byte[] proof = secret.derive("dialler", first.getInputStream().readNBytes(Secret.BYTES), ours);
            second.getOutputStream().write(ours);
            second.getOutputStream().write(proof);
            assertThat(second.getInputStream().readAllBytes()).hasSize(Secret.BYTES);
        }
        assertOnlyAMemberIsServed();
    }

    @Test
    void idleConnectionsCannotLockAMemberOut() throws IOException {
        List<Socket> idle = new ArrayList<>();
        try {
            while (idle.size() <= ServerPort.MOST_UNPROVED) {
                Socket socket = connect();
                idle.add(socket);
                socket.getInputStream().readNBytes(Secret.BYTES);
            }
            assertThat(idle.get(0).getInputStream().read()).isEqualTo(-1);
            assertOnlyAMemberIsServed();
        } finally {
            idle.forEach(Link::discard);
        }
    }

    private Socket connect() throws IOException {
        return new Socket(InetAddress.getLoopbackAddress(), address.port());
    }

    private void assertOnlyAMemberIsServed() throws IOException {
        try (Link link = Link.dial(address, secret, PATIENT)) {
            link.send(out -> out.writeInt(42));
            assertThat(link.in().readInt()).isEqualTo(42);
        }
        assertThat(served).hasValue(1);
    }
}
