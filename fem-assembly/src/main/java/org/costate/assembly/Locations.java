package org.costate.assembly;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.costate.element.Locator;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.costate.part.Part;
import org.costate.space.Space;

/**
 * Those of some points that lie in this rank's cells. Each point is in exactly one cell of one rank: where cells meet,
 * in that with the lowest id, whatever the partitioning.
 *
 * @param indices which of the points they are
 * @param references their reference coordinates, point by point
 */
record Locations(int[] indices, int[] cells, double[] references) {
    /** Collective, with the same points on every rank. All ranks refuse a point outside the mesh. */
    static Locations of(Space space, double[] points, String what, IntFunction<Place> place) {
        Part part = space.part();
        int dimension = part.dimension();
        int count = points.length / dimension;
        Locator locator = new Locator(
                part.cells(), count == 0 ? 0 : part.ownedCellCount(), space.geometryDegree(), part.cellIds());
        int[] cells = new int[count];
        double[] references = new double[points.length];
        double[] nearness = new double[count];
        double[] position = new double[dimension];
        double[] reference = new double[dimension];
        for (int i = 0; i < count; i++) {
            System.arraycopy(points, i * dimension, position, 0, dimension);
            cells[i] = locator.find(position, reference);
            System.arraycopy(reference, 0, references, i * dimension, dimension);
            nearness[i] = cells[i] < 0 ? Double.NEGATIVE_INFINITY : -locator.excess();
        }
        double[] nearest = space.comm().max(nearness.clone());
        double[] claims = new double[count];
        for (int i = 0; i < count; i++) {
            if (nearest[i] == Double.NEGATIVE_INFINITY) {
                String where = Arrays.toString(Arrays.copyOfRange(points, i * dimension, (i + 1) * dimension));
                throw new InputException(place.apply(i), "the " + what + " at " + where + " is outside the mesh");
            }
            claims[i] = nearness[i] == nearest[i] ? -part.cellIds()[cells[i]] : Double.NEGATIVE_INFINITY;
        }
        double[] winners = space.comm().max(claims.clone());
        int[] here =
                IntStream.range(0, count).filter(i -> claims[i] == winners[i]).toArray();
        double[] kept = new double[here.length * dimension];
        Arrays.setAll(kept, at -> references[here[at / dimension] * dimension + at % dimension]);
        return new Locations(here, Arrays.stream(here).map(i -> cells[i]).toArray(), kept);
    }

    double[] reference(int k) {
        int dimension = references.length / cells.length;
        return Arrays.copyOfRange(references, k * dimension, (k + 1) * dimension);
    }
}
