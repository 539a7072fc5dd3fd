package org.costate.cluster.network;

import java.io.Serializable;
import java.time.Duration;
import java.util.UUID;

/**
 * All that a task needs to join its team.
 *
 * @param timeout how long a process may stay silent before it counts as hung
 */
public record Invitation(UUID team, int size, Address hub, Secret secret, Duration timeout) implements Serializable {}
