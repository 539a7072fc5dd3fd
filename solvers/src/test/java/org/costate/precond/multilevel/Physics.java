package org.costate.precond.multilevel;

/**
 * The equation -diffusion Δu + wind ∂u/∂x + reaction u (+ ∇p) = f on the unit cube, with continuity · div u = 0 if there is a
 * pressure.
 *
 * @param continuity -1 for a symmetric saddle point, and zero for no pressure
 * @param strain whether ∇u + ∇uᵀ stands for ∇u
 */
public record Physics(
        int dimension,
        int degree,
        boolean vector,
        double diffusion,
        double wind,
        double reaction,
        double continuity,
        Walls walls,
        boolean strain) {
    public Physics(
            int dimension,
            int degree,
            boolean vector,
            double diffusion,
            double wind,
            double reaction,
            double continuity,
            Walls walls) {
        this(dimension, degree, vector, diffusion, wind, reaction, continuity, walls, false);
    }

    /** Where u is fixed. */
    public enum Walls {
        ALL,
        ALL_BUT_OUTLET,
        INLET,
        NONE
    }

    /** A cantilever. */
    public static Physics elastic(int dimension, int degree) {
        return new Physics(dimension, degree, true, 1, 0, 0, 0, Walls.INLET, true);
    }

    public static Physics scalar(
            int dimension, int degree, double diffusion, double wind, double reaction, Walls walls) {
        return new Physics(dimension, degree, false, diffusion, wind, reaction, 0, walls);
    }

    public static Physics flow(int dimension, double wind, double continuity, Walls walls) {
        return new Physics(dimension, 2, true, 1, wind, 0, continuity, walls);
    }
}
