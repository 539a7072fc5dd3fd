package org.costate.assembly;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.comm.Communicator;
import org.costate.constraint.Unknowns;
import org.costate.form.Field;
import org.costate.form.Scalar;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.model.Model;
import org.costate.precond.multilevel.Structure;
import org.costate.problem.Regularisation;
import org.costate.space.Space;
import org.costate.space.Support;
import org.jspecify.annotations.Nullable;

/**
 * The term (d - mean)ᵀ B (d - mean) / 2 that the case's priors add to the objective. B holds an inverse mass matrix, so it
 * is no integral, and is applied and never assembled. A vector of controls may go on beyond its values in space, with the
 * knots in time. Every method is collective, and costs nothing without priors.
 */
public final class Priors {
    private final List<MaternField> fields = new ArrayList<>();
    private final Communicator comm;
    private final double[] mean;
    private @Nullable WithPriors latest;

    Priors(Unknowns unknowns, Function<Bilinear, DistributedMatrix> assembler, Structure structure) {
        Space space = unknowns.space();
        comm = space.comm();
        for (Model.Control control : space.model().controls()) {
            Model.Prior prior = control.prior();
            if (prior != null) {
                requireOneDimension(space, control.field());
                fields.add(new MaternField(
                        space, control.field(), prior.length(), prior.deviation(), assembler, structure));
            }
        }
        mean = isEmpty()
                ? new double[0]
                : unknowns.interpolateControls(control -> control.prior() == null
                        ? Collections.nCopies(control.field().components(), Scalar.ZERO)
                        : control.prior().mean());
    }

    public boolean isEmpty() {
        return fields.isEmpty();
    }

    public double cost(double[] control) {
        return fields.stream()
                .mapToDouble(field -> field.square(departure(control)) / 2)
                .sum();
    }

    /** A gradient by the controls, with the priors' own added. */
    public double[] addedTo(double[] gradient, double[] control) {
        if (isEmpty()) {
            return gradient;
        }
        double[] sum = gradient.clone();
        addProduct(departure(control), sum);
        return sum;
    }

    /** A symmetric Hessian by the controls, plus B. */
    public LinearOperator addedTo(LinearOperator hessian) {
        return isEmpty()
                ? hessian
                : LinearOperator.symmetric(hessian.rows(), (x, y) -> {
                    hessian.apply(x, y);
                    addProduct(x, y);
                });
    }

    /** The same matrix gives the same object, by which a method knows that it may keep its inverse. */
    public Regularisation addedTo(Regularisation own) {
        if (isEmpty()) {
            return own;
        }
        if (latest == null || latest.own().matrix() != own.matrix()) {
            latest = new WithPriors(comm, own, addedTo(own.matrix()), fields);
        }
        return latest;
    }

    private double[] departure(double[] control) {
        return Vectors.plus(Arrays.copyOf(control, mean.length), -1, mean);
    }

    private void addProduct(double[] x, double[] y) {
        double[] spatial = Arrays.copyOf(x, mean.length);
        fields.forEach(field -> Vectors.add(y, 1, Arrays.copyOf(field.precisionTimes(spatial), y.length)));
    }

    /** An operator on the first entries of a longer vector, which is zero at the others. */
    private static LinearOperator padded(LinearOperator operator, int size) {
        return LinearOperator.of(
                size,
                size,
                (x, y) -> System.arraycopy(
                        Arrays.copyOf(operator.times(Arrays.copyOf(x, operator.rows())), size), 0, y, 0, size),
                (x, y) -> System.arraycopy(
                        Arrays.copyOf(operator.transposeTimes(Arrays.copyOf(x, operator.rows())), size),
                        0,
                        y,
                        0,
                        size));
    }

    private static void requireOneDimension(Space space, Field field) {
        Support support = space.support(field);
        if (support.measures().size() > 1
                || (support.isSurface() && space.part().dimension() == 1)) {
            throw space.model()
                    .declaration(field)
                    .error("\"" + field.name() + "\" has a Matérn prior, so it must live either on regions or on"
                            + " boundaries that are more than points");
        }
    }

    private record WithPriors(Communicator comm, Regularisation own, LinearOperator matrix, List<MaternField> fields)
            implements Regularisation {
        @Override
        public double[] diagonal() {
            return plus(own.diagonal(), MaternField::precisionDiagonal);
        }

        @Override
        public double[] scale() {
            return plus(own.scale(), MaternField::precisionFloor);
        }

        @Override
        public double[] shiftScale() {
            return plus(own.shiftScale(), MaternField::precisionFloor);
        }

        /** They are known if the objective's own terms couple no two controls, as those of scalars often do not. */
        @Override
        public List<LinearOperator> factors() {
            double[] diagonal = own.diagonal();
            double[] probe =
                    new SplittableRandom(0).doubles(diagonal.length, 1, 2).toArray();
            double[] product = own.matrix().times(probe);
            if (comm.any(IntStream.range(0, probe.length)
                    .anyMatch(i -> !(Math.abs(product[i] - diagonal[i] * probe[i]) <= 1e-12 * diagonal[i])))) {
                return List.of();
            }
            return Stream.concat(
                            Stream.of(LinearOperator.diagonal(
                                    Arrays.stream(diagonal).map(Math::sqrt).toArray())),
                            fields.stream().map(field -> padded(field.precisionFactor(), diagonal.length)))
                    .toList();
        }

        /** Block diagonal. Of the objective's own terms in a field with a prior, it keeps the diagonal. */
        @Override
        public LinearOperator inverse(double[] shift, boolean[] free) {
            List<LinearOperator> blocks = new ArrayList<>();
            boolean[] others = free.clone();
            for (MaternField field : fields) {
                boolean[] mask = field.entries();
                for (int i = 0; i < mask.length; i++) {
                    others[i] &= !mask[i];
                    mask[i] &= free[i];
                }
                blocks.add(padded(
                        field.approximateCovariance(Vectors.plus(shift, 1, own.diagonal()), mask), shift.length));
            }
            blocks.add(own.inverse(shift, others));
            return LinearOperator.symmetric(shift.length, (x, y) -> {
                Arrays.fill(y, 0);
                blocks.forEach(block -> Vectors.add(y, 1, block.times(x)));
            });
        }

        private double[] plus(double[] start, Function<MaternField, double[]> term) {
            double[] sum = start.clone();
            fields.forEach(field -> Vectors.add(sum, 1, Arrays.copyOf(term.apply(field), sum.length)));
            return sum;
        }
    }
}
