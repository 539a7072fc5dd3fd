package org.costate.precond.multilevel;

import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;

/**
 * Smoothing before and after each coarse correction. A correction P c changes the residual by (A P) c, and A P has about
 * a third of the entries of A, so each visit to the coarse level reads A only once.
 */
final class Cycle implements LinearOperator {
    private final LinearOperator matrix;
    private final LinearOperator smoother;
    private final LinearOperator interpolation;
    private final LinearOperator image;
    private final LinearOperator coarseInverse;
    private final int visits;
    private final double[] residual;
    private final double[] work;
    private final double[] coarseResidual;
    private final double[] coarseWork;

    /** @param image the matrix times the interpolation */
    Cycle(
            LinearOperator matrix,
            LinearOperator smoother,
            LinearOperator interpolation,
            LinearOperator image,
            LinearOperator coarseInverse,
            int visits) {
        this.matrix = matrix;
        this.smoother = smoother;
        this.interpolation = interpolation;
        this.image = image;
        this.coarseInverse = coarseInverse;
        this.visits = visits;
        residual = new double[matrix.rows()];
        work = new double[matrix.rows()];
        coarseResidual = new double[interpolation.columns()];
        coarseWork = new double[interpolation.columns()];
    }

    @Override
    public int rows() {
        return residual.length;
    }

    @Override
    public int columns() {
        return residual.length;
    }

    @Override
    public void apply(double[] b, double[] x) {
        smoother.apply(b, x);
        for (int visit = 0; visit < visits; visit++) {
            matrix.apply(x, residual);
            Vectors.subtractFrom(b, residual);
            interpolation.applyTranspose(residual, coarseResidual);
            coarseInverse.apply(coarseResidual, coarseWork);
            interpolation.apply(coarseWork, work);
            Vectors.add(x, 1, work);
            image.apply(coarseWork, work);
            Vectors.add(residual, -1, work);
            smoother.apply(residual, work);
            Vectors.add(x, 1, work);
        }
    }

    @Override
    public void applyTranspose(double[] b, double[] x) {
        smoother.applyTranspose(b, x);
        for (int visit = 0; visit < visits; visit++) {
            image.applyTranspose(x, coarseResidual);
            interpolation.applyTranspose(b, coarseWork);
            Vectors.subtractFrom(coarseWork, coarseResidual);
            coarseInverse.applyTranspose(coarseResidual, coarseWork);
            interpolation.apply(coarseWork, work);
            Vectors.add(x, 1, work);
            matrix.applyTranspose(x, residual);
            Vectors.subtractFrom(b, residual);
            smoother.applyTranspose(residual, work);
            Vectors.add(x, 1, work);
        }
    }
}
