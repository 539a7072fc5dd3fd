package org.costate.cluster.network;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.costate.comm.Transport;

/** A hub and some nodes in this process, joined by a network. Rank r lives on node r modulo their number. */
final class LoopbackTeam implements AutoCloseable {
    static final String HOST = "127.0.0.1";
    static final Duration PATIENT = Duration.ofMinutes(1);

    static final Tls TLS = newKey();

    final Hub hub;
    final List<Endpoint> nodes = new ArrayList<>();
    private final int size;

    LoopbackTeam(int size, int processes, Network network) {
        this.size = size;
        try {
            hub = Hub.open(HOST, HOST, size, size, network, PATIENT, text -> {});
            for (int i = 0; i < processes; i++) {
                nodes.add(Endpoint.join(hub.invitation(), String.valueOf(i), HOST, () -> {}));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        onThreads(size, rank -> nodes.get(rank % nodes.size()).attend(rank));
    }

    static Tls newKey() {
        try {
            return Tls.withNewKey();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static <R> List<R> onThreads(int size, IntFunction<R> program) {
        List<CompletableFuture<R>> results = IntStream.range(0, size)
                .mapToObj(rank ->
                        CompletableFuture.supplyAsync(() -> program.apply(rank), task -> new Thread(task).start()))
                .toList();
        return results.stream().map(CompletableFuture::join).toList();
    }

    List<Transport> transports() {
        return IntStream.range(0, size)
                .mapToObj(rank -> nodes.get(rank % nodes.size()).transport(rank))
                .toList();
    }

    @Override
    public void close() {
        hub.end(new Ending.Closed());
    }
}
