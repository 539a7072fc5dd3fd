package org.costate.cluster.network;

import java.io.IOException;
import java.io.Serializable;
import java.time.Duration;
import java.util.function.Consumer;

/** How the processes of one team reach each other, and keep everybody else out. */
public sealed interface Network extends Serializable permits InProcess, Tls {
    /** Opens a port on one address of this machine. */
    Port listen(String host, Duration timeout) throws IOException;

    Link dial(Address address, Duration timeout) throws IOException;

    /** Where the members of a team can connect. */
    interface Port extends AutoCloseable {
        int number();

        /** Starts to serve each member's connection on a thread. A link is closed when its service returns. */
        void serve(Consumer<Link> service);

        /** Closes the port and every connection to it. */
        @Override
        void close();
    }
}
