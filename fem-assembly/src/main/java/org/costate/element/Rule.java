package org.costate.element;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.costate.linalg.Vectors;
import org.costate.mesh.CellType;
import org.costate.mesh.ShapeFunctions;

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
    private final boolean point;
    private final Map<FiniteElement, Basis> bases = new HashMap<>();
    private final Map<Integer, Samples> samples = new HashMap<>();
    private final Map<List<Object>, double[][]> tensors = new HashMap<>();

    /** With points given in the cell's own reference coordinates. */
    private Rule(CellType type, int side, Quadrature quadrature) {
        this(type, side, quadrature, false);
    }

    private Rule(CellType type, int side, Quadrature quadrature, boolean point) {
        this.type = type;
        this.side = side;
        this.quadrature = quadrature;
        this.point = point;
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
            points[q] = ReferenceCell.node(type, type.facetNode(side, 0));
            for (int t = 0; t < tangents.length; t++) {
                for (int axis = 0; axis < type.dimension(); axis++) {
                    points[q][axis] += own.points()[q][t] * tangents[t][axis];
                }
            }
        }
        return new Rule(type, side, new Quadrature(points, own.weights()));
    }

    /**
     * At the nodes of an element. The weights are in proportion to the diagonal of its mass matrix (Hinton, Rock and Zienkiewicz,
     * 1976). That gives the trapezoidal rule and Simpson's, and unlike the integrals of the functions it is always positive.
     */
    public static Rule atNodes(CellType type, int side, FiniteElement element) {
        int[] functions = ReferenceCell.trace(element, type, side);
        Rule exact = of(type, side, 2 * element.degree());
        double[][] values = exact.basis(element).values();
        double[] weights = new double[functions.length];
        for (int q = 0; q < exact.size(); q++) {
            for (int j = 0; j < weights.length; j++) {
                double value = element instanceof QuadraturePoints ? 1 : values[q][functions[j]];
                weights[j] += exact.weight(q) * value * value;
            }
        }
        Vectors.scale(
                weights,
                Arrays.stream(exact.quadrature.weights()).sum()
                        / Arrays.stream(weights).sum());
        double[][] points = Arrays.stream(functions)
                .mapToObj(k -> element.degree() == 0 ? ReferenceCell.centre(type, side) : element.node(type, k))
                .toArray(double[][]::new);
        return new Rule(type, side, new Quadrature(points, weights));
    }

    /** Takes the value at one point of a cell or of its side, whatever the cell's size. */
    public static Rule at(CellType type, int side, double[] point) {
        return new Rule(type, side, new Quadrature(new double[][] {point}, new double[] {1}), true);
    }

    /**
     * The same points of a side as the cell beyond it sees them.
     *
     * @param vertices those of the other cell that meet this side's, in this side's order
     */
    public Rule seenFrom(CellType other, int otherSide, int[] vertices) {
        ShapeFunctions linear = new ShapeFunctions(type, 1);
        double[][] points = new double[size()][other.dimension()];
        for (int q = 0; q < points.length; q++) {
            for (int k = 0; k < vertices.length; k++) {
                double weight = linear.value(type.facetNode(side, k), quadrature.points()[q]);
                Vectors.add(points[q], weight, ReferenceCell.node(other, vertices[k]));
            }
        }
        return new Rule(other, otherSide, new Quadrature(points, quadrature.weights()));
    }

    boolean isPoint() {
        return point;
    }

    double[] point(int q) {
        return quadrature.points()[q];
    }

    public double weight(int q) {
        return quadrature.weights()[q];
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

    /** All its points. */
    public Samples everywhere() {
        return samples.computeIfAbsent(-1, key -> Samples.all(size()));
    }

    /** As few points as determine a polynomial of this total degree. */
    public Samples samplesFor(int degree) {
        return samples.computeIfAbsent(degree, key -> Samples.forPolynomials(quadrature.points(), key));
    }

    public Basis basis(FiniteElement element) {
        return bases.computeIfAbsent(element, key -> Basis.at(type, key, quadrature.points()));
    }

    /**
     * The integrals ∫ c φ_i ψ_j as a matrix that acts on the values of c: a reference tensor (Kirby and Logg, 2006).
     * Either function may be replaced by its derivatives of some order, and then c has an entry for each. Rows run over
     * (i, j) and columns over (point, derivative of φ, derivative of ψ), the last fastest. The bases are of this rule, or of one that is {@link #seenFrom} it.
     *
     * @param samples the points at which c is given, which stand for the rule's in the columns
     */
    public double[][] tensor(Basis first, int order, Basis second, int secondOrder, Samples samples) {
        return tensors.computeIfAbsent(
                List.of(first, order, second, secondOrder, samples),
                key -> integrate(first.table(order), second.table(secondOrder), samples));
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

    private double[][] integrate(double[][] first, double[][] second, Samples samples) {
        int axes = first.length / size();
        int otherAxes = second.length / size();
        int count = second[0].length;
        double[][] tensor = new double[first[0].length * count][samples.points().length * axes * otherAxes];
        for (int column = 0; column < tensor[0].length; column++) {
            double[] shares = samples.weights()[column / (axes * otherAxes)];
            for (int q = 0; q < size(); q++) {
                double weight = quadrature.weights()[q] * shares[q];
                double[] left = first[q * axes + column / otherAxes % axes];
                double[] right = second[q * otherAxes + column % otherAxes];
                for (int entry = 0; weight != 0 && entry < tensor.length; entry++) {
                    tensor[entry][column] += weight * left[entry / count] * right[entry % count];
                }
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
