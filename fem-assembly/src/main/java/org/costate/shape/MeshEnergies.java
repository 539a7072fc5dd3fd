package org.costate.shape;

import java.util.List;
import java.util.function.Predicate;
import org.costate.assembly.Bilinear;
import org.costate.assembly.Domains;
import org.costate.assembly.Lazy;
import org.costate.assembly.MatrixAssembler;
import org.costate.assembly.ScalarAssembler;
import org.costate.assembly.VectorAssembler;
import org.costate.element.PiecewiseConstant;
import org.costate.element.Rule;
import org.costate.form.Field;
import org.costate.form.Form;
import org.costate.form.Integral;
import org.costate.form.Measure;
import org.costate.form.Op;
import org.costate.form.Pullback;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.optimise.shape.ShapeSpace;
import org.costate.space.DofMap;
import org.costate.space.NodalValues;
import org.costate.space.Space;

/** Functions of the cells' deformation, each a mean over the cells. So small cells count as much as large ones, and are stiffer. */
final class MeshEnergies {
    /** The share of its first quality below which the barrier acts on a cell: that of a regular one stretched tenfold. */
    static final double FLATTENED = 0.2;

    /** Turning is penalised a little, since a linear step turns a cell only by also stretching it. */
    private static final double TURNING = 0.1;

    /** The weight of a change of size beside one of shape. Without it, cells would crowd at corners as in a conformal map. */
    private static final double SIZE = 0.1;

    /**
     * Has a value for each cell, like that of {@code inside}: 1 over its first volume and the number of cells. The slots with the
     * next indices are the entries of its first {@linkplain CellShapes#anisotropy anisotropy}.
     */
    private static final Slot WEIGHT = Slot.of(Slot.Kind.INSIDE, 0, 0);

    private final Space space;
    private final Field field;
    private final FreeNodes nodes;
    private final double[][] byCell;
    private final Lazy<MatrixAssembler> stiffness;
    private final Lazy<VectorAssembler> distortion;
    private final Lazy<ScalarAssembler> barrier;
    private final Lazy<VectorAssembler> barrierGradient;
    private final Lazy<MatrixAssembler> barrierHessian;

    /** Collective, with the first volume of each owned cell. */
    MeshEnergies(Space space, Pullback pullback, Field field, FreeNodes nodes, CellShapes shapes, double[] volumes) {
        this.space = space;
        this.field = field;
        this.nodes = nodes;
        DofMap cells = space.dofs(new PiecewiseConstant());
        double count = space.comm().sum(volumes.length);
        int dimension = field.components();
        byCell = new double[1 + dimension * dimension][cells.size()];
        for (int cell = 0; cell < volumes.length; cell++) {
            int node = cells.node(cell, Rule.INTERIOR, 0);
            byCell[0][node] = 1 / (volumes[cell] * count);
            double[] anisotropy = shapes.anisotropy(cell);
            for (int at = 0; at < anisotropy.length; at++) {
                byCell[1 + at][node] = anisotropy[at];
            }
        }
        Domains domains = new Domains(space);
        Scalar ratio = pullback.shapeRatio();
        Scalar size = Scalar.apply(Op.LOG, pullback.volumeRatio());
        Scalar quality = pullback.qualityRatio((i, j) ->
                Scalar.of(Slot.of(WEIGHT.kind(), 1 + Math.min(i, j) * dimension + Math.max(i, j), 0)));
        Scalar excess = Scalar.apply(Op.MAX, Scalar.of(FLATTENED).over(quality).minus(Scalar.ONE), Scalar.ZERO);
        Form flatness = mean(excess.times(excess).times(excess));
        stiffness = new Lazy<>(() -> matrix(
                domains,
                mean(strainEnergy(pullback).over(ratio.times(ratio))),
                slot -> slot.is(Slot.Kind.CONTROL_STEP)));
        distortion = new Lazy<>(() -> new VectorAssembler(
                domains, mean(Scalar.ONE.over(ratio).plus(size.times(size).times(SIZE))), field::owns));
        barrier = new Lazy<>(() -> new ScalarAssembler(domains, flatness));
        barrierGradient = new Lazy<>(() -> new VectorAssembler(domains, flatness, field::owns));
        barrierHessian = new Lazy<>(() -> matrix(domains, flatness, field::owns));
    }

    /** Of the mesh in the shape that some nodal arrays give it. A cell stiffens as it is flattened. */
    DistributedMatrix stiffness(double[][] nodal) {
        return stiffness.get().assemble(values(nodal));
    }

    /** Collective, as a vector of controls. */
    double[] distortionGradient(double[][] nodal) {
        return gradient(distortion.get(), nodal);
    }

    /** Collective. A mesh that is not {@code flattened} anywhere needs no assembly. */
    ShapeSpace.Barrier barrier(double[][] nodal, boolean flattened) {
        double value = flattened ? space.comm().sum(barrier.get().assemble(values(nodal))) : 0;
        Lazy<double[]> gradient = new Lazy<>(() -> gradient(barrierGradient.get(), nodal));
        return new ShapeSpace.Barrier() {
            @Override
            public double value() {
                return value;
            }

            @Override
            public double[] gradient() {
                return gradient.get();
            }

            @Override
            public LinearOperator hessian() {
                DistributedMatrix matrix = barrierHessian.get().assemble(values(nodal));
                return LinearOperator.symmetric(
                        gradient().length,
                        (x, y) -> System.arraycopy(nodes.toControls(matrix.times(nodes.from(x))), 0, y, 0, y.length));
            }
        };
    }

    private double[] gradient(VectorAssembler assembler, double[][] nodal) {
        double[] sums = space.zeros(field);
        assembler.assemble(values(nodal), slot -> sums, null);
        return nodes.toControls(nodes.sum(sums));
    }

    private MatrixAssembler matrix(Domains domains, Form form, Predicate<Slot> by) {
        return new MatrixAssembler(domains, Bilinear.of(form, by, by), nodes.numbering(), nodes.numbering(), List.of());
    }

    private NodalValues values(double[][] nodal) {
        return slot -> slot.is(WEIGHT.kind()) ? byCell[slot.index()] : nodal[space.index(field)];
    }

    /** Of a step from the moved shape. */
    private Scalar strainEnergy(Pullback pullback) {
        Scalar sum = Scalar.ZERO;
        for (int i = 0; i < field.components(); i++) {
            for (int j = 0; j < field.components(); j++) {
                Scalar entry = pullback.derivative(field.slot(i).step(), j);
                Scalar mirrored = pullback.derivative(field.slot(j).step(), i);
                sum = sum.plus(entry.times(entry.times(1 + TURNING).plus(mirrored.times(1 - TURNING))));
            }
        }
        return sum.times(0.25);
    }

    private static Form mean(Scalar density) {
        return new Form(
                List.of(new Integral(
                        Measure.of(Measure.Kind.CELLS, List.of()),
                        Integral.Timing.ONCE,
                        density.times(Scalar.of(WEIGHT)))),
                Scalar.ZERO);
    }
}
