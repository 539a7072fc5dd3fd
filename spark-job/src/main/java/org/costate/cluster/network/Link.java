package org.costate.cluster.network;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** A connection between two members of a team. */
public final class Link implements AutoCloseable {
    private static final int BUFFER_BYTES = 1 << 15;

    private final Closeable connection;
    private final DataInputStream in;
    private final DataOutputStream out;

    /** One message, written whole. */
    @FunctionalInterface
    interface Message {
        void write(DataOutputStream out) throws IOException;
    }

    /** Closing the connection must not wait for a thread that reads or writes, and must wake it. */
    Link(InputStream in, OutputStream out, Closeable connection) {
        this.connection = connection;
        this.in = new DataInputStream(new BufferedInputStream(in, BUFFER_BYTES));
        this.out = new DataOutputStream(new BufferedOutputStream(out, BUFFER_BYTES));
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
        discard(connection);
    }

    static void discard(Closeable socket) {
        try {
            socket.close();
        } catch (IOException ignored) {
            // The descriptor is released all the same, and nothing more was to be sent.
        }
    }
}
