package org.costate.data;

import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.costate.element.FiniteElement;
import org.costate.element.Lagrange;
import org.costate.element.Locator;
import org.costate.element.PiecewiseConstant;
import org.costate.element.PointBasis;
import org.costate.mesh.CellValues;
import org.costate.mesh.Cells;
import org.jspecify.annotations.Nullable;

/** Values at the nodes or in the cells of a mesh of their own, by that mesh's shape functions. */
public final class MeshFunction implements Interpolant {
    private static final long serialVersionUID = 1L;

    private final CellValues data;
    private final int mapDegree;
    private transient @Nullable Search search;

    /** @param mapDegree that of the cells' maps, which is at most that of the table of cells */
    public MeshFunction(CellValues data, int mapDegree) {
        this.data = data;
        this.mapDegree = mapDegree;
    }

    @Override
    public double[] box() {
        return Boxes.around(data.cells().dimension(), data.cells().coordinates());
    }

    @Override
    public boolean evaluate(double[] point, Jet jet) {
        search = search == null ? new Search() : search;
        return search.evaluate(point, jet);
    }

    private final class Search {
        private final Cells cells = data.cells();
        private final int dimension = cells.dimension();
        private final FiniteElement element =
                data.degree() == 0 ? new PiecewiseConstant() : new Lagrange(data.degree());
        private final PointBasis basis = new PointBasis(cells, mapDegree);
        private final double[] reference = new double[dimension];
        private final double[] gradient = new double[dimension];
        private final double[] hessian = new double[dimension * dimension];
        private final Locator inside = locator(Locator.REACH);
        private @Nullable Locator around;

        boolean evaluate(double[] point, Jet jet) {
            int cell = inside.find(point, reference);
            if (cell < 0) {
                around = around == null ? locator(Locator.OVERHANG) : around;
                cell = around.find(point, reference);
            }
            if (cell >= 0) {
                add(cell, reference, jet.order(), jet);
                return true;
            }
            Locator.Nearest nearest = inside.nearest(point, facet -> true);
            if (nearest.cell() >= 0) {
                add(nearest.cell(), nearest.reference(), 0, jet);
            }
            return false;
        }

        private void add(int cell, double[] at, int order, Jet jet) {
            basis.moveTo(cell, at, order);
            for (int k = element.count(cells.type(cell)) - 1; k >= 0; k--) {
                double weight = basis.value(element, k);
                if (order > 0) {
                    basis.gradient(element, k, gradient);
                }
                if (order > 1) {
                    basis.hessian(element, k, gradient, hessian);
                }
                int place = data.degree() == 0 ? cell : cells.node(cell, k);
                for (int c = 0; c < data.width(); c++) {
                    double value = data.values()[place * data.width() + c];
                    jet.add(c, -1, -1, weight * value);
                    for (int a = 0; a < dimension && order > 0; a++) {
                        jet.add(c, a, -1, gradient[a] * value);
                        for (int b = 0; b < dimension && order > 1; b++) {
                            jet.add(c, a, b, hessian[a * dimension + b] * value);
                        }
                    }
                }
            }
        }

        private Locator locator(double reach) {
            return new Locator(
                    cells,
                    IntStream.range(0, cells.count()).toArray(),
                    mapDegree,
                    LongStream.range(0, cells.count()).toArray(),
                    reach);
        }
    }
}
