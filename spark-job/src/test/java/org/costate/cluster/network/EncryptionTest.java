package org.costate.cluster.network;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class EncryptionTest {
    @Test
    void textIsNotReadableOnTheWire() throws IOException {
        connected(link -> link.send(out -> out.writeUTF("confidential")), (link, socket) -> {
            String wire = new String(socket.getInputStream().readAllBytes(), ISO_8859_1);
            assertThat(wire).hasSizeGreaterThan("confidential".length()).doesNotContain("confidential");
        });
    }

    /** The other end reads one byte and no more, like a process that hangs. */
    @Test
    void closingWakesAThreadThatIsWriting() throws IOException {
        CompletableFuture<Link> writer = new CompletableFuture<>();
        CompletableFuture<Void> woken = new CompletableFuture<>();
        connected(
                link -> {
                    writer.complete(link);
                    assertThatThrownBy(() -> link.send(out -> out.write(new byte[64 << 20])))
                            .isInstanceOf(IOException.class);
                    woken.complete(null);
                },
                (link, socket) -> {
                    assertThat(link.in().read()).isZero();
                    writer.join().close();
                    woken.join();
                });
    }

    private interface Dialler {
        void use(Link link) throws IOException;
    }

    private interface Acceptor {
        void use(Link link, Socket socket) throws IOException;
    }

    private static void connected(Dialler dialler, Acceptor acceptor) throws IOException {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Address address = new Address(LoopbackTeam.HOST, server.getLocalPort());
            CompletableFuture<Void> accepted = new CompletableFuture<>();
            CompletableFuture<Void> dialled = CompletableFuture.runAsync(() -> {
                try (Link link = LoopbackTeam.TLS.dial(address, LoopbackTeam.PATIENT)) {
                    accepted.join();
                    dialler.use(link);
                } catch (IOException e) {
                    throw new AssertionError(e);
                }
            });
            try (Socket socket = server.accept()) {
                Link link = LoopbackTeam.TLS.accept(socket, LoopbackTeam.PATIENT);
                accepted.complete(null);
                acceptor.use(link, socket);
            }
            dialled.join();
        }
    }
}
