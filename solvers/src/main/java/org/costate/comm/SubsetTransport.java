package org.costate.comm;

/** Some equally spaced ranks of another transport, numbered from 0. */
record SubsetTransport(Transport whole, int first, int stride, int size) implements Transport {
    @Override
    public int rank() {
        return (whole.rank() - first) / stride;
    }

    @Override
    public int ranksPerHeap() {
        return whole.ranksPerHeap();
    }

    @Override
    public void send(int to, long[] message) {
        whole.send(first + to * stride, message);
    }

    @Override
    public long[] receive(int from) {
        return whole.receive(first + from * stride);
    }
}
