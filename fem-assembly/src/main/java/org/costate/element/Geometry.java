package org.costate.element;

import java.util.Arrays;
import org.costate.mesh.CellType;
import org.costate.mesh.Cells;

/**
 * The isoparametric map x(ξ) of a batch of cells at the points of a rule. Every quantity is a row of {@link Lanes},
 * valid until the next {@link #load}. Affine cells have one Jacobian, which all points share.
 */
public final class Geometry {
    private final Cells cells;
    private final Rule rule;
    private final int dimension;
    private final boolean affine;
    private final Basis basis;
    private final double[] referenceNormal;
    private final double[][][] nodes;
    private final double[][][] positions;
    private final double[][][] jacobian;
    private final double[][][][] inverse;
    private final double[][][][] tangentialInverse;
    private final double[][][] normals;
    private final double[][] measures;
    private final double[] longestEdge = new double[Lanes.COUNT];
    private final double[] reciprocal = new double[Lanes.COUNT];
    private final double[][] one = Lanes.rows(1);
    private int lanes;
    private boolean positioned;

    /**
     * Space for batches of cells of the rule's type.
     *
     * @param degree that of the map: 2 on a curved mesh, and otherwise 1
     * @param affine whether all the cells will be affine images of the reference cell
     */
    public Geometry(Cells cells, Rule rule, int degree, boolean affine) {
        this.cells = cells;
        this.rule = rule;
        this.affine = affine;
        dimension = cells.dimension();
        basis = rule.basis(new Lagrange(affine ? 1 : degree));
        int points = affine ? 1 : rule.size();
        boolean onSide = rule.side() != Rule.INTERIOR;
        referenceNormal = onSide ? rule.normal() : new double[0];
        nodes = new double[dimension][basis.count()][Lanes.COUNT];
        positions = new double[dimension][rule.size()][Lanes.COUNT];
        jacobian = new double[dimension][points * dimension][Lanes.COUNT];
        inverse = new double[points][dimension][dimension][Lanes.COUNT];
        tangentialInverse = onSide ? new double[points][dimension][dimension][Lanes.COUNT] : inverse;
        normals = new double[points][dimension][Lanes.COUNT];
        measures = Lanes.rows(points);
        Arrays.fill(one[0], 1);
    }

    public Rule rule() {
        return rule;
    }

    public void load(int[] batch) {
        lanes = batch.length;
        positioned = false;
        for (int k = 0; k < basis.count(); k++) {
            gatherNode(batch, k);
        }
        for (int axis = 0; axis < dimension; axis++) {
            Lanes.combine(basis.gradients(), 0, nodes[axis], jacobian[axis], lanes);
        }
        for (int q = 0; q < measures.length; q++) {
            invert(q);
            if (rule.side() != Rule.INTERIOR) {
                restrictToSide(q);
            }
        }
    }

    /** A mesh with fewer than three axes has its last one read again in their place. */
    private void gatherNode(int[] batch, int k) {
        int[] table = cells.nodes();
        int stride = cells.stride();
        double[] coordinates = cells.coordinates();
        int second = Math.min(1, dimension - 1);
        int third = dimension - 1;
        double[] x = nodes[0][k];
        double[] y = nodes[second][k];
        double[] z = nodes[third][k];
        for (int l = 0; l < batch.length; l++) {
            int at = table[batch[l] * stride + k] * dimension;
            x[l] = coordinates[at];
            y[l] = coordinates[at + second];
            z[l] = coordinates[at + third];
        }
    }

    /** One coordinate of a point. */
    public double[] position(int q, int axis) {
        for (int a = 0; a < dimension && !positioned; a++) {
            Lanes.combine(basis.values(), 0, nodes[a], positions[a], lanes);
        }
        positioned = true;
        return positions[axis][q];
    }

    /** The ratio of real to reference volume, or area on a side, and 1 for a point. */
    public double[] measure(int q) {
        return rule.isPoint() ? one[0] : measures[affine ? 0 : q];
    }

    /** One component of the outward unit normal of a side. */
    public double[] normal(int q, int axis) {
        return normals[affine ? 0 : q][axis];
    }

    /**
     * The chain rule: a derivative in real space is the sum of these rows times the entries of {@link Basis#table} at the
     * point.
     */
    public double[][] chain(int q, Derivative derivative) {
        double[][][] first = (derivative.tangential() ? tangentialInverse : inverse)[affine ? 0 : q];
        return switch (derivative.order()) {
            case 0 -> one;
            case 1 -> first[derivative.axis()];
            default -> secondChain(q, first[derivative.axis()], first[derivative.secondAxis()]);
        };
    }

    /** The greatest distance between the ends of an edge. */
    public double[] longestEdge() {
        CellType type = rule.type();
        Arrays.fill(longestEdge, 0);
        for (int edge = 0; edge < type.edgeCount(); edge++) {
            int from = type.edgeVertex(edge, 0);
            int to = type.edgeVertex(edge, 1);
            for (int l = 0; l < lanes; l++) {
                double square = 0;
                for (double[][] axis : nodes) {
                    square += (axis[to][l] - axis[from][l]) * (axis[to][l] - axis[from][l]);
                }
                longestEdge[l] = Math.max(longestEdge[l], Math.sqrt(square));
            }
        }
        return longestEdge;
    }

    /** u_ab = ξ_r,a ξ_s,b (u_rs - x_c,rs ξ_t,c u_t), where r, s and t are reference axes. */
    private double[][] secondChain(int q, double[][] along, double[][] across) {
        double[][] chain = Lanes.rows(dimension * (dimension + 1));
        double[][] bend = Lanes.rows(1);
        for (int pair = dimension; pair < chain.length; pair++) {
            Lanes.product(along[pair / dimension - 1], across[pair % dimension], chain[pair], lanes, false);
            for (int c = 0; c < dimension && !affine; c++) {
                Lanes.combine(basis.jets(), q * chain.length + pair, nodes[c], bend, lanes);
                for (int t = 0; t < dimension; t++) {
                    for (int l = 0; l < lanes; l++) {
                        chain[t][l] -= chain[pair][l] * bend[0][l] * inverse[q][c][t][l];
                    }
                }
            }
        }
        return chain;
    }

    /** Cramer's rule, for ∂ξ_r/∂x_a at [a][r]. */
    private void invert(int q) {
        double[][][] result = inverse[q];
        for (int r = 0; r < dimension; r++) {
            for (int a = 0; a < dimension; a++) {
                cofactor(q * dimension, a, r, result[a][r]);
            }
        }
        double[] determinant = measures[q];
        for (int a = 0; a < dimension; a++) {
            Lanes.product(jacobian[a][q * dimension], result[a][0], determinant, lanes, a > 0);
        }
        Lanes.quotient(one[0], determinant, reciprocal, lanes);
        for (double[][] rows : result) {
            for (double[] row : rows) {
                Lanes.product(row, reciprocal, row, lanes, false);
            }
        }
    }

    private void cofactor(int first, int a, int r, double[] result) {
        if (dimension == 1) {
            Arrays.fill(result, 1);
        } else if (dimension == 2) {
            double sign = a == r ? 1 : -1;
            double[] opposite = jacobian[1 - a][first + 1 - r];
            for (int l = 0; l < lanes; l++) {
                result[l] = sign * opposite[l];
            }
        } else {
            double[] w = jacobian[(a + 1) % 3][first + (r + 1) % 3];
            double[] x = jacobian[(a + 2) % 3][first + (r + 2) % 3];
            double[] y = jacobian[(a + 1) % 3][first + (r + 2) % 3];
            double[] z = jacobian[(a + 2) % 3][first + (r + 1) % 3];
            Lanes.cross(w, x, y, z, result, lanes);
        }
    }

    /** Nanson's formula, n ds = det J · J⁻ᵀ N dS, and the projection J⁻¹ (I - n nᵀ). */
    private void restrictToSide(int q) {
        double[][][] full = inverse[q];
        double[][] normal = normals[q];
        for (int l = 0; l < lanes; l++) {
            double square = 0;
            for (int a = 0; a < dimension; a++) {
                normal[a][l] = 0;
                for (int r = 0; r < dimension; r++) {
                    normal[a][l] += referenceNormal[r] * full[a][r][l];
                }
                square += normal[a][l] * normal[a][l];
            }
            double length = Math.sqrt(square);
            measures[q][l] *= length;
            for (int a = 0; a < dimension; a++) {
                normal[a][l] /= length;
            }
            for (int r = 0; r < dimension; r++) {
                double along = 0;
                for (int a = 0; a < dimension; a++) {
                    along += full[a][r][l] * normal[a][l];
                }
                for (int a = 0; a < dimension; a++) {
                    tangentialInverse[q][a][r][l] = full[a][r][l] - along * normal[a][l];
                }
            }
        }
    }
}
