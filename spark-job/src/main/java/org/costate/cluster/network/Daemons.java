package org.costate.cluster.network;

/** Starts the threads that serve sockets. Each ends when its socket closes. */
final class Daemons {
    private Daemons() {}

    static Thread start(String name, Runnable body) {
        Thread thread = new Thread(null, body, "costate-" + name, 0, false);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }
}
