package org.costate.cluster.network;

import java.io.Serializable;
import java.time.Duration;
import java.util.UUID;

/**
 * All that a task needs to join its team.
 *
 * @param ranksPerHeap the most ranks, of this team and of any beside it, in one process
 * @param timeout how long a process may stay silent before it counts as hung
 */
public record Invitation(UUID team, int size, int ranksPerHeap, Address hub, Network network, Duration timeout)
        implements Serializable {}
