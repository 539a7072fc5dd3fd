package org.costate.cluster.network;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** A port on one address. It serves each connection that has the team's key on a thread, and drops the others. */
final class ServerPort implements Network.Port {
    /** Beyond this many unproved connections the oldest is dropped, so idle strangers cannot lock members out. */
    static final int MOST_UNPROVED = 512;

    private static final Duration PAUSE_AFTER_FAILURE = Duration.ofMillis(50);

    private final ServerSocket server;
    private final Tls tls;
    private final Duration timeout;
    private final Deque<Socket> unproved = new ArrayDeque<>();
    private final Set<Socket> open = new HashSet<>();

    ServerPort(String host, Tls tls, Duration timeout) throws IOException {
        this.tls = tls;
        this.timeout = timeout;
        try {
            server = new ServerSocket(0, MOST_UNPROVED, InetAddress.getByName(host));
        } catch (IOException e) {
            throw new IOException("cannot listen on " + host + " (" + e + ")", e);
        }
    }

    @Override
    public int number() {
        return server.getLocalPort();
    }

    @Override
    public void serve(Consumer<Link> service) {
        Daemons.start("listener", () -> {
            while (!server.isClosed()) {
                try {
                    Socket socket = server.accept();
                    admit(socket);
                    Daemons.start("link", () -> serve(socket, service));
                } catch (IOException closedOrOutOfDescriptors) {
                    LockSupport.parkNanos(PAUSE_AFTER_FAILURE.toNanos());
                }
            }
        });
    }

    @Override
    public synchronized void close() {
        Link.discard(server);
        open.forEach(Link::discard);
    }

    private synchronized void admit(Socket socket) {
        open.add(socket);
        unproved.add(socket);
        if (unproved.size() > MOST_UNPROVED) {
            Link.discard(unproved.remove());
        }
        if (server.isClosed()) {
            Link.discard(socket);
        }
    }

    private void serve(Socket socket, Consumer<Link> service) {
        try {
            Link link = tls.accept(socket, timeout);
            synchronized (this) {
                unproved.remove(socket);
            }
            service.accept(link);
        } catch (IOException stranger) {
            // Not logged: whoever can reach the port could fill the log.
        } finally {
            Link.discard(socket);
            synchronized (this) {
                unproved.remove(socket);
                open.remove(socket);
            }
        }
    }
}
