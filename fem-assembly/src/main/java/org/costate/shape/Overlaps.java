package org.costate.shape;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.assembly.Lazy;
import org.costate.comm.Communicator;
import org.costate.element.Locator;
import org.costate.element.ReferenceCell;
import org.costate.mesh.CellType;
import org.costate.mesh.Facet;
import org.costate.mesh.ShapeFunctions;
import org.costate.part.Part;

/** Finds a boundary that has passed through another, which can happen while every cell keeps its orientation. */
final class Overlaps {
    /** A probe lies this share of its cell's depth outside a facet. */
    private static final double OUTWARDS = 0.01;

    private final Communicator comm;

    /** A mesh with a slit, or in touching pieces, overlaps in this sense from the start, and so cannot be tested. */
    private final Lazy<Boolean> testable;

    Overlaps(Communicator comm, Part first) {
        this.comm = comm;
        testable = new Lazy<>(() -> search(first).length == 0);
    }

    /** Collective: a point just outside the boundary that lies in a cell nonetheless, or else no coordinates. */
    double[] find(Part moved) {
        double[] found = search(moved);
        return found.length == 0 || testable.get() ? found : new double[0];
    }

    private double[] search(Part part) {
        int dimension = part.dimension();
        int degree = part.curved() ? 2 : 1;
        DoubleStream.Builder probes = DoubleStream.builder();
        for (int facet : part.exterior()) {
            int cell = Facet.cell(facet);
            if (cell < part.ownedCellCount()) {
                CellType type = part.type(cell);
                ShapeFunctions functions = new ShapeFunctions(type, degree);
                double[] point = ReferenceCell.centre(type, Facet.side(facet));
                Arrays.setAll(point, axis -> point[axis] + OUTWARDS * (point[axis] - type.centre(axis)));
                IntStream.range(0, dimension)
                        .forEach(axis -> probes.add(IntStream.range(0, functions.count())
                                .mapToDouble(k -> functions.value(k, point) * part.coordinate(part.node(cell, k), axis))
                                .sum()));
            }
        }
        Locator locator = new Locator(
                part.cells(), IntStream.range(0, part.ownedCellCount()).toArray(), degree, part.cellIds());
        double[] found = new double[0];
        for (double[] theirs : comm.allGather(probes.build().toArray())) {
            for (int first = 0; first < theirs.length && found.length == 0; first += dimension) {
                double[] position = Arrays.copyOfRange(theirs, first, first + dimension);
                if (locator.find(position, new double[dimension]) >= 0 && locator.excess() == 0) {
                    found = position;
                }
            }
        }
        return Arrays.stream(comm.allGather(found))
                .filter(position -> position.length > 0)
                .findFirst()
                .orElse(found);
    }
}
