package org.costate.linalg.direct;

import java.util.Arrays;

/** One front's part of L D U. A solve with the transpose exchanges the roles of L and Uᵀ. */
final class FrontFactors {
    private final Trapezoid lower;
    private final Trapezoid upper;
    private final double[] inversePivots;

    FrontFactors(double[] front, int[] rows, int[] columns, int pivots) {
        inversePivots = new double[pivots];
        for (int k = 0; k < pivots; k++) {
            inversePivots[k] = 1 / front[k * (rows.length + 1)];
        }
        lower = Trapezoid.lower(front, rows, pivots);
        upper = Trapezoid.upper(front, Arrays.equals(rows, columns) ? rows : columns, inversePivots);
    }

    int order() {
        return lower.slots().length;
    }

    /** Eliminates the pivots from a right-hand side, and leaves their share of D⁻¹ L⁻¹ b in their slots. */
    void forward(FrontKernels kernels, boolean transposed, double[] right, double[] work) {
        Trapezoid factor = transposed ? upper : lower;
        int[] slots = factor.slots();
        for (int i = 0; i < slots.length; i++) {
            work[i] = right[slots[i]];
        }
        factor.forward(kernels, work);
        for (int i = 0; i < inversePivots.length; i++) {
            right[slots[i]] = work[i] * inversePivots[i];
        }
        for (int i = inversePivots.length; i < slots.length; i++) {
            right[slots[i]] = work[i];
        }
    }

    /** Finds the pivots' unknowns, once those of the border are known. */
    void backward(FrontKernels kernels, boolean transposed, double[] right, double[] solution, double[] work) {
        Trapezoid factor = transposed ? lower : upper;
        int[] equations = (transposed ? upper : lower).slots();
        int[] unknowns = factor.slots();
        for (int i = 0; i < inversePivots.length; i++) {
            work[i] = right[equations[i]];
        }
        for (int i = inversePivots.length; i < unknowns.length; i++) {
            work[i] = solution[unknowns[i]];
        }
        factor.backward(kernels, work);
        for (int i = 0; i < inversePivots.length; i++) {
            solution[unknowns[i]] = work[i];
        }
    }
}
