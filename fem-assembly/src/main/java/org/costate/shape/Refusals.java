package org.costate.shape;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.costate.comm.Communicator;
import org.costate.input.InputException;
import org.costate.input.Place;

/** Lets every rank throw for a mistake that only some of them can see. */
final class Refusals {
    private Refusals() {}

    /** Collective: throws if any rank has found one of some places, which all ranks list alike, and names the first. */
    static void ofFirst(Communicator comm, List<Place> places, Set<Place> found, String reason) {
        double first = comm.min(IntStream.range(0, places.size())
                .filter(i -> found.contains(places.get(i)))
                .findFirst()
                .orElse(places.size()));
        if (first < places.size()) {
            throw new InputException(places.get((int) first), reason);
        }
    }

    /** Collective. */
    static void ifAny(Communicator comm, boolean found, Place place, String reason) {
        if (comm.any(found)) {
            throw new InputException(place, reason);
        }
    }
}
