package org.costate.cluster.network;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.security.MessageDigest;
import java.time.Duration;

/**
 * A connection whose two ends have proved the secret to each other, by answering random challenges. The secret itself is
 * never sent, and nothing from the other end is interpreted before its proof.
 */
final class Link implements AutoCloseable {
    private static final int BUFFER_BYTES = 1 << 15;
    private static final String DIALLER = "dialler";
    private static final String ACCEPTOR = "acceptor";

    private final Socket socket;
    private final DataInputStream in;
    private final DataOutputStream out;

    /** One message, written whole. */
    @FunctionalInterface
    interface Message {
        void write(DataOutputStream out) throws IOException;
    }

    private Link(Socket socket, Secret secret, byte[] readKey, byte[] writeKey) throws IOException {
        this.socket = socket;
        InputStream input = new BufferedInputStream(socket.getInputStream(), BUFFER_BYTES);
        OutputStream output = socket.getOutputStream();
        in = new DataInputStream(secret.encrypts() ? Records.decrypting(input, readKey) : input);
        out = new DataOutputStream(new BufferedOutputStream(
                secret.encrypts() ? Records.encrypting(output, writeKey) : output, BUFFER_BYTES));
        socket.setSoTimeout(0);
    }

    static Link dial(Address address, Secret secret, Duration timeout) throws IOException {
        Socket socket = new Socket(Proxy.NO_PROXY);
        try {
            socket.connect(new InetSocketAddress(address.host(), address.port()), millis(timeout));
            prepare(socket, timeout);
            byte[] theirs = read(socket);
            byte[] ours = Secret.randomBytes();
            socket.getOutputStream().write(ours);
            socket.getOutputStream().write(secret.derive(DIALLER, theirs, ours));
            expect(socket, secret.derive(ACCEPTOR, theirs, ours));
            return new Link(
                    socket,
                    secret,
                    secret.derive(ACCEPTOR + " key", theirs, ours),
                    secret.derive(DIALLER + " key", theirs, ours));
        } catch (IOException e) {
            discard(socket);
            throw new IOException("cannot connect to " + address + " (" + e + ")", e);
        }
    }

    static Link accept(Socket socket, Secret secret, Duration timeout) throws IOException {
        prepare(socket, timeout);
        byte[] ours = Secret.randomBytes();
        socket.getOutputStream().write(ours);
        byte[] theirs = read(socket);
        expect(socket, secret.derive(DIALLER, ours, theirs));
        socket.getOutputStream().write(secret.derive(ACCEPTOR, ours, theirs));
        return new Link(
                socket,
                secret,
                secret.derive(DIALLER + " key", ours, theirs),
                secret.derive(ACCEPTOR + " key", ours, theirs));
    }

    /** The incoming bytes, for one thread. */
    DataInputStream in() {
        return in;
    }

    synchronized void send(Message message) throws IOException {
        message.write(out);
        out.flush();
    }

    /** Also wakes the threads that are reading or writing. */
    @Override
    public void close() {
        discard(socket);
    }

    static void discard(Closeable socket) {
        try {
            socket.close();
        } catch (IOException ignored) {
            // The descriptor is released all the same, and nothing more was to be sent.
        }
    }

    private static void prepare(Socket socket, Duration timeout) throws IOException {
        socket.setTcpNoDelay(true);
        socket.setKeepAlive(true);
        socket.setSoTimeout(millis(timeout));
    }

    private static int millis(Duration timeout) {
        return (int) Math.min(Integer.MAX_VALUE, timeout.toMillis());
    }

    private static byte[] read(Socket socket) throws IOException {
        byte[] bytes = new byte[Secret.BYTES];
        new DataInputStream(socket.getInputStream()).readFully(bytes);
        return bytes;
    }

    private static void expect(Socket socket, byte[] proof) throws IOException {
        if (!MessageDigest.isEqual(proof, read(socket))) {
            throw new IOException("the other end does not know this run's secret");
        }
    }
}
