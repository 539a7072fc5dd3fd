package org.costate.cluster.network;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Queues in place of sockets, for a team whose driver and tasks share these classes. It needs no port and no key. */
public record InProcess() implements Network {
    private static final AtomicInteger NUMBERS = new AtomicInteger();
    private static final Map<Integer, LocalPort> PORTS = new ConcurrentHashMap<>();

    @Override
    public Port listen(String host, Duration timeout) {
        LocalPort port = new LocalPort(NUMBERS.incrementAndGet());
        PORTS.put(port.number, port);
        return port;
    }

    @Override
    public Link dial(Address address, Duration timeout) throws IOException {
        LocalPort port = PORTS.get(address.port());
        if (port == null) {
            throw ended();
        }
        Bytes there = new Bytes();
        Bytes back = new Bytes();
        Closeable both = () -> {
            there.close();
            back.close();
        };
        port.admit(new Link(there, back.sink(), both));
        return new Link(back, there.sink(), both);
    }

    private static IOException ended() {
        return new IOException("cannot connect to a team that has ended");
    }

    private static final class LocalPort implements Port {
        private final int number;
        private final List<Link> links = new ArrayList<>();
        private @Nullable Consumer<Link> service;

        LocalPort(int number) {
            this.number = number;
        }

        @Override
        public int number() {
            return number;
        }

        @Override
        public synchronized void serve(Consumer<Link> given) {
            service = given;
            links.forEach(link -> start(link, given));
        }

        synchronized void admit(Link link) throws IOException {
            if (!PORTS.containsKey(number)) {
                throw ended();
            }
            links.add(link);
            if (service != null) {
                start(link, service);
            }
        }

        @Override
        public synchronized void close() {
            PORTS.remove(number);
            links.forEach(Link::close);
        }

        private static void start(Link link, Consumer<Link> service) {
            Daemons.start("link", () -> {
                try (link) {
                    service.accept(link);
                }
            });
        }
    }

    /** One direction. As with a socket, and unlike with the JDK's pipes, a writer may be interrupted or end. */
    private static final class Bytes extends InputStream {
        private final BlockingQueue<Optional<ByteBuffer>> queue = new LinkedBlockingQueue<>();
        private Optional<ByteBuffer> head = Optional.of(ByteBuffer.allocate(0));
        private volatile boolean closed;

        OutputStream sink() {
            return new OutputStream() {
                @Override
                public void write(int value) throws IOException {
                    write(new byte[] {(byte) value}, 0, 1);
                }

                @Override
                public void write(byte[] bytes, int offset, int length) throws IOException {
                    if (closed) {
                        throw new IOException("the connection is closed");
                    }
                    queue.add(Optional.of(ByteBuffer.wrap(Arrays.copyOfRange(bytes, offset, offset + length))));
                }
            };
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            try {
                while (head.isPresent() && !head.get().hasRemaining()) {
                    head = queue.take();
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException();
            }
            if (head.isEmpty()) {
                return -1;
            }
            int count = Math.min(length, head.get().remaining());
            head.get().get(bytes, offset, count);
            return count;
        }

        @Override
        public void close() {
            closed = true;
            queue.add(Optional.empty());
        }
    }
}
