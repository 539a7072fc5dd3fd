package org.costate.element;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.costate.mesh.CellType;

/**
 * A quadrature rule on a reference cell or on one of its sides, with the tables that turn values at its points into
 * integrals. Tables are made when first asked for, so a rule belongs to one thread.
 */
public final class Rule {
    /** The side of a rule that covers the cell itself. */
    public static final int INTERIOR = -1;

    private final CellType type;
    private final int side;
    private final Quadrature quadrature;
    private final Basis[] bases = new Basis[3];
    private final Map<Integer, double[][]> tensors = new HashMap<>();

    /** A rule with points given in the cell's own reference coordinates. */
    public Rule(CellType type, int side, Quadrature quadrature) {
        this.type = type;
        this.side = side;
        this.quadrature = quadrature;
        Arrays.setAll(bases, degree -> Basis.at(type, degree, quadrature.points()));
    }

    public static Rule of(CellType type, int side, int degree) {
        CellType domain = side == INTERIOR ? type : type.facetType(side);
        Quadrature own = domain.isSimplex()
                ? Quadrature.simplex(domain.dimension(), degree)
                : domain == CellType.PRISM ? Quadrature.prism(degree) : Quadrature.cube(domain.dimension(), degree);
        if (side == INTERIOR) {
            return new Rule(type, side, own);
        }
        double[][] tangents = tangents(type, side);
        double[][] points = new double[own.size()][];
        for (int q = 0; q < points.length; q++) {
            points[q] = Basis.node(type, type.facetNode(side, 0));
            for (int t = 0; t < tangents.length; t++) {
                for (int axis = 0; axis < type.dimension(); axis++) {
                    points[q][axis] += own.points()[q][t] * tangents[t][axis];
                }
            }
        }
        return new Rule(type, side, new Quadrature(points, own.weights()));
    }

    public CellType type() {
        return type;
    }

    public int side() {
        return side;
    }

    public int size() {
        return quadrature.size();
    }

    public Basis basis(int degree) {
        return bases[degree];
    }

    /**
     * The integrals ∫ c φ_i ψ_j as a matrix that acts on the values of c: a reference tensor (Kirby and Logg, 2006).
     * Either function may be replaced by its derivatives of some order, and then c has an entry for each. Rows run over
     * (i, j) and columns over (point, derivative of φ, derivative of ψ), the last fastest. Degree 0 for ψ gives ∫ c φ_i.
     *
     * @param uniform whether c is the same at all points, so that they are summed here
     */
    public double[][] tensor(int degree, int order, int otherDegree, int otherOrder, boolean uniform) {
        int key = (((degree * 3 + order) * 3 + otherDegree) * 3 + otherOrder) * 2 + (uniform ? 1 : 0);
        double[][] known = tensors.get(key);
        if (known == null) {
            known = integrate(bases[degree].table(order), bases[otherDegree].table(otherOrder), uniform);
            tensors.put(key, known);
        }
        return known;
    }

    /** The outward normal of the side, as long as the side is large beside its own reference cell. */
    double[] normal() {
        double[][] t = tangents(type, side);
        return switch (type.dimension()) {
            case 1 -> new double[] {side == 0 ? -1 : 1};
            case 2 -> new double[] {t[0][1], -t[0][0]};
            default ->
                new double[] {
                    t[0][1] * t[1][2] - t[0][2] * t[1][1],
                    t[0][2] * t[1][0] - t[0][0] * t[1][2],
                    t[0][0] * t[1][1] - t[0][1] * t[1][0]
                };
        };
    }

    private double[][] integrate(double[][] first, double[][] second, boolean uniform) {
        int axes = first.length / size();
        int otherAxes = second.length / size();
        int count = second[0].length;
        double[][] tensor = new double[first[0].length * count][(uniform ? 1 : size()) * axes * otherAxes];
        for (int entry = 0; entry < tensor.length; entry++) {
            for (int column = 0; column < size() * axes * otherAxes; column++) {
                int q = column / (axes * otherAxes);
                tensor[entry][column % tensor[entry].length] += quadrature.weights()[q]
                        * first[column / otherAxes][entry / count]
                        * second[q * otherAxes + column % otherAxes][entry % count];
            }
        }
        return tensor;
    }

    /** The images of the axes of the side's own reference cell. */
    private static double[][] tangents(CellType type, int side) {
        double[][] tangents = new double[type.dimension() - 1][type.dimension()];
        for (int t = 0; t < tangents.length; t++) {
            int end = type.facetNode(side, t == 0 ? 1 : type.facetType(side).vertexCount() - 1);
            for (int axis = 0; axis < type.dimension(); axis++) {
                tangents[t][axis] = type.coordinate(end, axis) - type.coordinate(type.facetNode(side, 0), axis);
            }
        }
        return tangents;
    }
}
