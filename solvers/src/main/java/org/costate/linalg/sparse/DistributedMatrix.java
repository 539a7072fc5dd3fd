package org.costate.linalg.sparse;

import java.util.Arrays;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Matrix;

/**
 * The sum over the ranks of local block-sparse matrices, whose rows and columns include ghosts. A product fetches the
 * ghost columns and adds the ghost rows to their owners, and works on interior rows while the messages travel.
 *
 * <p>Sums, transposes and products of matrices are local. A product is the global one when all ranks that hold a row of
 * the right factor hold all of it, as with an interpolation.
 */
public final class DistributedMatrix implements Matrix {
    private final Pattern pattern;
    private final double[] values;
    private double[] rowWork = new double[0];
    private double[] columnWork = new double[0];

    /** A matrix of zeros, to be filled through {@link #values}. */
    public DistributedMatrix(Pattern pattern) {
        this.pattern = pattern;
        values = new double[pattern.entries() + Kernels.PADDING];
    }

    public Pattern pattern() {
        return pattern;
    }

    /** The storage itself, addressed by the pattern's positions. */
    public double[] values() {
        return values;
    }

    @Override
    public int rows() {
        return pattern.rows().ownedEntries();
    }

    @Override
    public int columns() {
        return pattern.columns().ownedEntries();
    }

    @Override
    public void apply(double[] x, double[] y) {
        allocate();
        product(pattern.columns(), x, columnWork, pattern.rows(), y, rowWork, false);
    }

    @Override
    public void applyTranspose(double[] x, double[] y) {
        allocate();
        product(pattern.rows(), x, rowWork, pattern.columns(), y, columnWork, true);
    }

    /**
     * Sets {@code adjoint} = W u + Aᵀ λ and {@code equations} = A u, where A is this square matrix and W has its layout.
     * Each matrix is read once.
     */
    public void kktProduct(DistributedMatrix w, double[] u, double[] multiplier, double[] adjoint, double[] equations) {
        pattern.requireSameLayouts(w.pattern);
        allocate();
        w.allocate();
        Layout layout = pattern.rows();
        double[] localU = columnWork;
        double[] localMultiplier = w.columnWork;
        System.arraycopy(u, 0, localU, 0, rows());
        System.arraycopy(multiplier, 0, localMultiplier, 0, rows());
        layout.beginFetch(localU);
        layout.beginFetch(localMultiplier);
        Arrays.fill(rowWork, 0);
        Arrays.fill(w.rowWork, 0);
        Kernels kernels = Kernels.fastestFor(values.length > w.values.length ? values : w.values);
        kernels.multiply(w.pattern, w.values, 0, w.pattern.interior, localU, w.rowWork);
        layout.endFetch(localU);
        layout.endFetch(localMultiplier);
        kernels.multiply(w.pattern, w.values, w.pattern.interior, layout.points(), localU, w.rowWork);
        kernels.multiplyBoth(
                pattern, values, pattern.interior, layout.points(), localU, rowWork, localMultiplier, w.rowWork);
        layout.beginAdd(rowWork);
        layout.beginAdd(w.rowWork);
        kernels.multiplyBoth(pattern, values, 0, pattern.interior, localU, rowWork, localMultiplier, w.rowWork);
        layout.endAdd(rowWork);
        layout.endAdd(w.rowWork);
        System.arraycopy(rowWork, 0, equations, 0, rows());
        System.arraycopy(w.rowWork, 0, adjoint, 0, rows());
    }

    @Override
    public LinearOperator absolute() {
        return new AbsoluteMatrix(pattern, values);
    }

    /** y += A x with this rank's matrix and local vectors. */
    public void addLocalProduct(double[] x, double[] y) {
        Kernels.PLAIN.multiply(pattern, values, 0, pattern.rows().points(), x, y);
    }

    /** y += Aᵀ x with this rank's matrix and local vectors. */
    public void addLocalTransposeProduct(double[] x, double[] y) {
        Kernels.PLAIN.multiplyTransposed(pattern, values, 0, pattern.rows().points(), x, y);
    }

    /** Collective: the owned entries of a square matrix's diagonal. */
    public double[] diagonal() {
        Layout layout = pattern.rows();
        double[] local = new double[layout.localEntries()];
        for (int point = 0; point < layout.points(); point++) {
            int position = pattern.diagonal(point);
            for (int a = 0; position >= 0 && a < layout.size(point); a++) {
                local[layout.offset(point) + a] = values[position + a * (layout.size(point) + 1)];
            }
        }
        return layout.summed(local);
    }

    /** A new matrix: this + factor · other. */
    public DistributedMatrix plus(double factor, DistributedMatrix other) {
        DistributedMatrix sum = new DistributedMatrix(pattern.union(other.pattern));
        sum.add(1, this);
        sum.add(factor, other);
        return sum;
    }

    /** this += factor · other, whose pattern must lie within this one's. */
    public void add(double factor, DistributedMatrix other) {
        pattern.requireSameLayouts(other.pattern);
        MatrixAlgebra.add(this, factor, other);
    }

    /** A new matrix: this · right. */
    public DistributedMatrix product(DistributedMatrix right) {
        DistributedMatrix product = new DistributedMatrix(pattern.times(right.pattern));
        product.addProduct(this, right);
        return product;
    }

    /** this += left · right, whose pattern must lie within this one's. */
    public void addProduct(DistributedMatrix left, DistributedMatrix right) {
        MatrixAlgebra.addProduct(this, left, right);
    }

    /** A new matrix: diag(left) · this · diag(right), for local vectors. */
    public DistributedMatrix scaled(double[] left, double[] right) {
        return MatrixAlgebra.scaled(this, left, right);
    }

    /** A new matrix that stores the transpose. */
    public DistributedMatrix transposed() {
        return MatrixAlgebra.transposed(this);
    }

    private void allocate() {
        if (rowWork.length == 0) {
            rowWork = new double[pattern.rows().localEntries() + Kernels.PADDING];
            columnWork = new double[pattern.columns().localEntries() + Kernels.PADDING];
        }
    }

    private void product(
            Layout from, double[] x, double[] localX, Layout to, double[] y, double[] localY, boolean transposed) {
        from.beginFetch(x);
        System.arraycopy(x, 0, localX, 0, from.ownedEntries());
        Arrays.fill(localY, 0);
        int half = pattern.interior / 2;
        sweep(0, half, localX, localY, transposed);
        from.endFetch(localX);
        sweep(pattern.interior, pattern.schedule.length, localX, localY, transposed);
        to.beginAdd(localY);
        sweep(half, pattern.interior, localX, localY, transposed);
        to.endAdd(localY);
        System.arraycopy(localY, 0, y, 0, to.ownedEntries());
    }

    private void sweep(int from, int to, double[] x, double[] y, boolean transposed) {
        if (transposed) {
            Kernels.fastestFor(values).multiplyTransposed(pattern, values, from, to, x, y);
        } else {
            Kernels.fastestFor(values).multiply(pattern, values, from, to, x, y);
        }
    }
}
