package org.costate.cluster.network;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EncryptionTest {
    private static final byte[] KEY = new byte[Secret.BYTES];

    @Property(tries = 30, seed = "1")
    void whatIsWrittenIsRead(@ForAll @IntRange(max = 40_000) int length) throws IOException {
        byte[] plain = new byte[length];
        new Random(length).nextBytes(plain);
        assertThat(open(seal(plain), length)).isEqualTo(plain);
    }

    @Property(tries = 100, seed = "2")
    void anyChangedBitIsNoticed(@ForAll @IntRange(max = 8 * 50 - 1) int bit) throws IOException {
        byte[] wire = seal(new byte[30]);
        wire[bit / 8] ^= (byte) (1 << (bit % 8));
        assertThatThrownBy(() -> open(wire, 30)).isInstanceOf(IOException.class);
    }

    @Test
    void aRepeatedRecordIsNoticed() throws IOException {
        byte[] twice = new String(seal(new byte[30]), ISO_8859_1).repeat(2).getBytes(ISO_8859_1);
        assertThatThrownBy(() -> open(twice, 60)).hasMessageContaining("changed on its way");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void textIsReadableOnTheWireOnlyWithoutEncryption(boolean encrypted) throws IOException {
        Secret secret = new Secret(encrypted);
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Address address = new Address(LoopbackTeam.HOST, server.getLocalPort());
            CompletableFuture<Void> sent = CompletableFuture.runAsync(() -> {
                try (Link link = Link.dial(address, secret, LoopbackTeam.PATIENT)) {
                    link.send(out -> out.writeUTF("confidential"));
                } catch (IOException e) {
                    throw new AssertionError(e);
                }
            });
            try (Socket socket = server.accept()) {
                Link.accept(socket, secret, LoopbackTeam.PATIENT);
                String wire = new String(socket.getInputStream().readAllBytes(), ISO_8859_1);
                assertThat(wire.contains("confidential")).isEqualTo(!encrypted);
            }
            sent.join();
        }
    }

    private static byte[] seal(byte[] plain) throws IOException {
        ByteArrayOutputStream wire = new ByteArrayOutputStream();
        try (OutputStream out = Records.encrypting(wire, KEY)) {
            out.write(plain);
        }
        return wire.toByteArray();
    }

    private static byte[] open(byte[] wire, int length) throws IOException {
        return Records.decrypting(new ByteArrayInputStream(wire), KEY).readNBytes(length);
    }
}
