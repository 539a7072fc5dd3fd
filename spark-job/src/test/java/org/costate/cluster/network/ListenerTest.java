package org.costate.cluster.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.costate.cluster.network.LoopbackTeam.HOST;
import static org.costate.cluster.network.LoopbackTeam.PATIENT;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The hub's port and the executors' ports are all listeners. This one echoes a number. */
@Timeout(120)
class ListenerTest {
    private static final Tls TLS = LoopbackTeam.TLS;

    private final AtomicInteger served = new AtomicInteger();
    private final ServerPort listener;
    private final Address address;

    ListenerTest() throws IOException {
        listener = new ServerPort(HOST, TLS, PATIENT);
        address = new Address(HOST, listener.number());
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
    void anotherTeamsKeyIsDropped() throws IOException {
        assertThatThrownBy(() -> LoopbackTeam.newKey().dial(address, PATIENT)).isInstanceOf(IOException.class);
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
                socket.getInputStream().readAllBytes();
            } catch (SocketException reset) {
                assertThat(length).as("only unread junk resets a connection").isPositive();
            }
        }
        assertOnlyAMemberIsServed();
    }

    /** The certificate is no secret: the port shows it to whoever connects. */
    @Test
    void aClientThatTrustsThePortButHasNoKeyIsDropped() throws Exception {
        Field field = Tls.class.getDeclaredField("certificate");
        field.setAccessible(true);
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        store.setCertificateEntry(
                "team", CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream((byte[])
                        field.get(TLS))));
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(store);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, trust.getTrustManagers(), null);
        try (Socket socket = context.getSocketFactory().createSocket(HOST, address.port())) {
            assertThatThrownBy(() -> socket.getInputStream().read()).isInstanceOf(IOException.class);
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
        try (Link link = TLS.dial(address, PATIENT)) {
            link.send(out -> out.writeInt(42));
            assertThat(link.in().readInt()).isEqualTo(42);
        }
        assertThat(served).hasValue(1);
    }
}
