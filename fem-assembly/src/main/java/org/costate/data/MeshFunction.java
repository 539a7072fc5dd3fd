package org.costate.data;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.costate.element.FiniteElement;
import org.costate.element.Lagrange;
import org.costate.element.Locator;
import org.costate.element.PiecewiseConstant;
import org.costate.element.PointBasis;
import org.costate.element.ReferenceCell;
import org.costate.mesh.CellType;
import org.costate.mesh.CellValues;
import org.costate.mesh.Cells;
import org.jspecify.annotations.Nullable;

/** Values at the nodes or in the cells of a mesh of their own, by that mesh's shape functions. */
public final class MeshFunction implements Interpolant {
    private static final long serialVersionUID = 1L;

    private final CellValues data;
    private final int mapDegree;
    private boolean rounded;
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
    public void roundKinks() {
        rounded = true;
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
        private final Locator inside = locator(rounded ? BAND : Locator.REACH);
        private final FiniteElement linear = new Lagrange(1);
        private final Jet one = new Jet(dimension, 1);
        private final Jet weights = new Jet(dimension, 1);
        private final Jet factor = new Jet(dimension, 1);
        private final Jet[] products = {new Jet(dimension, 1), new Jet(dimension, 1)};
        private final Jet piece = new Jet(dimension, data.width());
        private final Jet sums = new Jet(dimension, data.width());
        private @Nullable Locator around;
        private double value;

        boolean evaluate(double[] point, Jet jet) {
            if (rounded && blend(point, jet)) {
                return true;
            }
            int cell = inside.find(point, reference);
            if (cell < 0) {
                around = around == null ? locator(Locator.OVERHANG) : around;
                cell = around.find(point, reference);
            }
            if (cell >= 0) {
                add(cell, reference, jet.order(), jet);
                return true;
            }
            Locator.Nearest nearest = inside.nearest(Arrays.copyOf(point, dimension), facet -> true);
            if (nearest.cell() >= 0) {
                add(nearest.cell(), nearest.reference(), 0, jet);
            }
            return false;
        }

        /** A partition of unity among the cells near a point, each with its own polynomial. False if there are none. */
        private boolean blend(double[] point, Jet jet) {
            int order = jet.order();
            one.clear(order);
            one.add(0, -1, -1, 1);
            weights.clear(order);
            sums.clear(order);
            inside.forEachNear(point, (at, cell) -> {
                piece.clear(order);
                add(cell, at, order, piece);
                Jet weight = weight(cells.type(cell), order);
                weights.addProduct(weight, one);
                sums.addProduct(weight, piece);
            });
            // At the outer edge of the band the quotient would be rounding.
            if (weights.get(0, -1, -1) < 1e-6) {
                return false;
            }
            weights.invert();
            jet.addProduct(weights, sums);
            return true;
        }

        /** At the basis's point: for each side, a quintic step from 0 to 1 across its band. */
        private Jet weight(CellType type, int order) {
            Jet product = one;
            for (int side = 0; side < type.facetCount(); side++) {
                factor.clear(order);
                for (int k : ReferenceCell.vertices(type, side)) {
                    load(linear, k, order);
                    addLoaded(0, 1, order, factor);
                }
                // The sum of a side's vertex functions is 1 on it, and falls into the cell.
                double u = (1 - factor.get(0, -1, -1)) / BAND;
                if (u < 1) {
                    double rest = 1 - u * u;
                    factor.apply(
                            0.5 + u * (15 - u * u * (10 - 3 * u * u)) / 16,
                            -15 * rest * rest / (16 * BAND),
                            -15 * u * rest / (4 * BAND * BAND));
                    Jet next = products[product.equals(products[0]) ? 1 : 0];
                    next.clear(order);
                    next.addProduct(factor, product);
                    product = next;
                }
            }
            return product;
        }

        private void add(int cell, double[] at, int order, Jet jet) {
            basis.moveTo(cell, at, order);
            for (int k = element.count(cells.type(cell)) - 1; k >= 0; k--) {
                load(element, k, order);
                int place = data.degree() == 0 ? cell : cells.node(cell, k);
                for (int c = 0; c < data.width(); c++) {
                    addLoaded(c, data.values()[place * data.width() + c], order, jet);
                }
            }
        }

        /** Evaluates one function at the basis's point. */
        private void load(FiniteElement functions, int k, int order) {
            value = basis.value(functions, k);
            if (order > 0) {
                basis.gradient(functions, k, gradient);
            }
            if (order > 1) {
                basis.hessian(functions, k, gradient, hessian);
            }
        }

        private void addLoaded(int component, double times, int order, Jet jet) {
            jet.add(component, -1, -1, value * times);
            for (int a = 0; a < dimension && order > 0; a++) {
                jet.add(component, a, -1, gradient[a] * times);
                for (int b = 0; b < dimension && order > 1; b++) {
                    jet.add(component, a, b, hessian[a * dimension + b] * times);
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
