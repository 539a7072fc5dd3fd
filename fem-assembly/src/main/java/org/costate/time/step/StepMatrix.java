package org.costate.time.step;

import java.util.List;
import java.util.stream.Stream;
import org.costate.assembly.Bilinear;
import org.costate.assembly.Lazy;
import org.costate.assembly.MatrixAssembler;
import org.costate.form.Degrees;
import org.costate.form.ExpressionGraph;
import org.costate.form.Form;
import org.costate.form.Scalar;
import org.costate.form.SecondPartial;
import org.costate.form.Slot;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.Convergence;
import org.costate.linalg.krylov.Gmres;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Pattern;
import org.costate.precond.state.PreconditionerOptions;
import org.costate.precond.state.StatePreconditioner;
import org.costate.space.Numbering;
import org.costate.steady.Border;
import org.costate.steady.StatePreconditioners;
import org.costate.team.Settings;
import org.costate.time.term.Cached;
import org.costate.time.term.Instant;
import org.costate.time.term.StateNodes;
import org.costate.time.term.WeakForm;
import org.jspecify.annotations.Nullable;

/**
 * A, the derivative of a step's residual by its newest free states. It is assembled again only when something in it
 * has changed, and preconditioned again only when the iterations have grown. If it is diagonal, nothing is solved.
 */
final class StepMatrix {
    /** A solve that leaves more of its residual than this has failed, whatever was asked of it. */
    private static final double UNSOLVED = 1e-3;

    private static final int MOST_ITERATIONS = 500;

    private final StateNodes nodes;
    private final WeakForm form;
    private final Border border;
    private final Effort effort;
    private final double[] leading;
    private final boolean explicit;
    private final boolean linear;
    private final boolean lumpsVary;
    private final Cached<double[]> diagonal;
    private final Cached<DistributedMatrix> assembled;
    private final Lazy<StatePreconditioner> structure;
    private @Nullable LinearOperator preconditioner;

    /** The iterations for each digit that the preconditioner needed when it was new. */
    private double freshCost;

    private @Nullable DistributedMatrix factored;

    StepMatrix(StateNodes nodes, WeakForm form, double[] leading, Border border, Settings settings, Effort effort) {
        this.nodes = nodes;
        this.form = form;
        this.leading = leading;
        this.border = border;
        this.effort = effort;

        Form variation = form.consistent().map(scalar -> scalar.along(this::byNewest));
        Bilinear own = Bilinear.of(variation, s -> s.is(Slot.Kind.TEST), s -> s.is(Slot.Kind.STATE_STEP));
        List<Slot> slots =
                new ExpressionGraph(own.entries().map(SecondPartial::value).toList()).slots();
        List<Slot> lumpSlots =
                form.lumped().stream().flatMap(term -> term.slots().stream()).toList();
        lumpsVary = lumpSlots.stream().anyMatch(slot -> !byNewest(slot).isZero());
        explicit = own.entries().findAny().isEmpty() && !lumpsVary;
        linear = !lumpsVary
                && form.consistent().scalars().stream()
                        .allMatch(scalar ->
                                Degrees.isAffine(scalar, s -> !byNewest(s).isZero()));
        diagonal = new Cached<>(lumpSlots, this::lumps);
        Numbering free = nodes.unknowns().states();
        Lazy<MatrixAssembler> assembler = new Lazy<>(() -> {
            // The lumps need room on the diagonal.
            Pattern room = Pattern.of(free.layout(), free.layout(), (row, out) -> out.accept(row));
            List<DistributedMatrix> zeros = form.lumped().isEmpty() ? List.of() : List.of(new DistributedMatrix(room));
            return new MatrixAssembler(nodes.domains(), own, free, free, zeros);
        });
        assembled = new Cached<>(
                Stream.concat(slots.stream(), lumpSlots.stream()).toList(),
                at -> assembler.get().assemble(at.values(nodes, slots)));
        structure = new Lazy<>(() -> StatePreconditioners.of(
                nodes.domains(),
                nodes.space(),
                free,
                own.entries().toList(),
                border.modes(),
                PreconditionerOptions.of(settings)));
    }

    /** Whether one solve finishes a step. */
    boolean isLinear() {
        return linear;
    }

    /** Collective: the solves with A at an instant, whose rates must last as long as they are used. */
    Solver at(Instant at, Stepper stepper) {
        double[] lumps = diagonal.get(at);
        if (explicit) {
            return (target, rightSide, transposed, tolerance) -> {
                nodes.addFreeQuotient(target, -1, rightSide, lumps);
                return 0;
            };
        }
        DistributedMatrix matrix = assembled.get(at);
        double[] shift = nodes.free(lumps);
        LinearOperator plain =
                lumpsVary ? stepper.newestLevel(at) : form.lumped().isEmpty() ? matrix : matrix.shifted(shift);
        LinearOperator operator = border.modes().isEmpty() ? plain : border.jacobian(plain);
        return (target, rightSide, transposed, tolerance) -> {
            double[] b = border.pad(nodes.free(rightSide));
            double[] x = new double[b.length];
            Convergence result = solve(operator, matrix, shift, b, x, transposed, tolerance);
            if (!(result.reduction() <= Math.max(UNSOLVED, tolerance))) {
                throw StepFailure.at(
                        at, Double.isFinite(result.reduction()) ? "could not be solved" : "are not finite");
            }
            nodes.addFree(target, -1, x);
            return result.reduction();
        };
    }

    /** Solves with A or its transpose. */
    interface Solver {
        /** target -= A⁻¹ rightSide, among the free entries of full vectors. Returns the relative residual. */
        double subtract(double[] target, double[] rightSide, boolean transposed, double tolerance);
    }

    private Convergence solve(
            LinearOperator operator,
            DistributedMatrix matrix,
            double[] shift,
            double[] b,
            double[] x,
            boolean transposed,
            double tolerance) {
        boolean fresh = preconditioner == null;
        LinearOperator inverse = preconditioner == null ? factor(matrix, shift) : preconditioner;
        Gmres gmres = transposed
                ? new Gmres(nodes.comm(), operator.transpose(), inverse.transpose())
                : new Gmres(nodes.comm(), operator, inverse);
        Convergence result = gmres.solve(b, x, tolerance, MOST_ITERATIONS);
        effort.add(result.iterations());
        double cost = result.iterations() / Math.max(1, -Math.log10(Math.max(tolerance, result.reduction())));
        if (fresh || freshCost == 0) {
            freshCost = cost;
        }
        if (matrix != factored && !(cost <= 1.3 * freshCost + 0.3 && result.reached())) {
            preconditioner = null;
            return result.reached() ? result : solve(operator, matrix, shift, b, x, transposed, tolerance);
        }
        return result;
    }

    private LinearOperator factor(DistributedMatrix matrix, double[] shift) {
        LinearOperator plain = structure.get().factorCheapest(matrix, shift);
        factored = matrix;
        preconditioner = border.modes().isEmpty() ? plain : border.preconditioner(plain);
        return preconditioner;
    }

    private double[] lumps(Instant at) {
        double[] sum = new double[nodes.size()];
        form.lumped().forEach(term -> Vectors.add(sum, leading[term.rate()], term.weights(at)));
        return sum;
    }

    /** The change of a slot when the newest level changes. */
    private Scalar byNewest(Slot slot) {
        if (!slot.is(Slot.Kind.STATE)) {
            return Scalar.ZERO;
        }
        boolean algebraic = nodes.space().model().timeOrder(slot.index()) == 0;
        return Scalar.of(slot.withTimeOrder(0).step()).times(algebraic ? 1 : leading[slot.timeOrder()]);
    }
}
