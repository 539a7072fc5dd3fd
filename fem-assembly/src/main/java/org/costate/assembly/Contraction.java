package org.costate.assembly;

import java.util.List;
import org.costate.element.Basis;
import org.costate.element.Derivative;
import org.costate.element.Geometry;
import org.costate.element.Lanes;
import org.costate.element.Rule;
import org.costate.element.Samples;
import org.costate.linalg.sparse.PanelProduct;

/**
 * The element matrices of Σ ∫ c D φ_i D' ψ_j over a batch, where all D have one order and all D' have one order. The
 * coefficients c are pulled back to the reference cell, and what is left is one product with a reference tensor.
 */
final class Contraction {
    /** The functions of the rows or of the columns, with the geometry of their cells. */
    record Factor(Basis basis, Geometry geometry) {}

    /** One product in the sum. Its coefficient is an output of the kernel. */
    record Product(Derivative row, Derivative column, int output) {}

    /**
     * All that decides the result, so that equal ones, such as the Laplacians of a vector's components, are done once.
     *
     * @param samples the points that determine the coefficients with their geometry throughout a cell
     */
    record Term(Factor row, Factor column, Samples samples, List<Product> products) {}

    private final Term term;
    private final Geometry geometry;
    private final double[][] tensor;
    private final double[][] coefficients;
    private final double[][] result;
    private final double[] weighted = new double[Lanes.COUNT];

    /** The result comes in runs of some entries (i, j), which stay in the cache until they are used. */
    Contraction(Term term, Geometry geometry, int run) {
        this.term = term;
        this.geometry = geometry;
        Rule rule = geometry.rule();
        Product any = term.products.get(0);
        tensor = rule.tensor(term.row.basis, any.row.order(), term.column.basis, any.column.order(), term.samples);
        coefficients = Lanes.rows(tensor[0].length);
        result = Lanes.rows(run);
    }

    void pullBack(double[][][] outputs, int lanes) {
        for (int sample = 0; sample < term.samples.points().length; sample++) {
            int q = term.samples.points()[sample];
            boolean add = false;
            for (Product product : term.products) {
                double[][] left = term.row.geometry.chain(q, product.row);
                double[][] right = term.column.geometry.chain(q, product.column);
                Lanes.product(outputs[q][product.output], geometry.measure(q), weighted, lanes, false);
                int at = sample * left.length * right.length;
                for (double[] r : left) {
                    for (double[] s : right) {
                        Lanes.product(r, s, weighted, coefficients[at++], lanes, add);
                    }
                }
                add = true;
            }
        }
    }

    void integrate(int first, int skipped, int lanes) {
        PanelProduct.FASTEST.multiply(tensor, first, coefficients, result, skipped, lanes);
    }

    double[] entry(int withinRun) {
        return result[withinRun];
    }
}
