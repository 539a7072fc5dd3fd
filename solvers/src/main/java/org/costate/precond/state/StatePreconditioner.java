package org.costate.precond.state;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.costate.comm.Communicator;
import org.costate.linalg.ForwardingOperator;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.direct.LuFactors;
import org.costate.linalg.direct.SparseLu;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.linalg.sparse.Pattern;
import org.costate.precond.Preconditioner;
import org.costate.precond.PreconditionerKind;
import org.costate.precond.multilevel.Approximation;
import org.costate.precond.multilevel.Cost;
import org.costate.precond.multilevel.ExactSubdomains;
import org.costate.precond.multilevel.FinestLevel;
import org.costate.precond.multilevel.MultilevelSchwarz;
import org.costate.precond.multilevel.Structure;
import org.costate.precond.multilevel.SymmetricSaddle;
import org.costate.precond.multilevel.UnsuitableProblemException;
import org.jspecify.annotations.Nullable;

/**
 * Makes the preconditioners of matrices that share one pattern, such as the Jacobians of successive Newton steps. Unless the
 * user chose a kind, it goes from multilevel, to Schwarz with exact subdomain solves, to the LU, as it is asked for stronger
 * ones. Every method is collective.
 */
public final class StatePreconditioner {
    /** Where a multilevel cycle fails, exact subdomain solves still take about this many iterations for each matrix. */
    private static final double HARD_ITERATIONS = 100;

    /** The LU's symbolic phase takes up to about a fifth of this many applications of the cheapest kind. */
    private static final double WORTH_ANALYSING = 500;

    /** A substitution reads dense blocks without indices, and takes at most this share of a sparse product's time for an entry. */
    private static final double LU_SOLVE = 0.5;

    /** The work of GMRES itself for each unknown and iteration: two passes over some five vectors, and as many to scale them. */
    private static final double ORTHOGONALISATION = 20;

    private static final List<PreconditionerKind> STRENGTHS = List.of(
            PreconditionerKind.SCHWARZ,
            PreconditionerKind.MULTILEVEL,
            PreconditionerKind.EXACT_SUBDOMAINS,
            PreconditionerKind.DIRECT);

    /** What lasts from one matrix to the next, for one kind. */
    private interface Plan {
        Approximation factor(DistributedMatrix matrix, double[] shift);
    }

    private record Successor(PreconditionerKind kind, Cost cost) {}

    private final Communicator comm;
    private final FinestLevel finest;
    private final DistributedMatrix multiplierMass;
    private final PreconditionerOptions options;
    private PreconditionerKind kind;
    private Plan plan;

    /** For as long as it may be enough. */
    private @Nullable MultilevelSchwarz oneLevel;

    /** That of an iteration with the latest preconditioner. */
    private double work;

    /** The multilevel plan, while a dear kind stands in for it. */
    private @Nullable Plan setAside;

    private int matricesUntilRetry;

    /** The matrices in a row on which it has been tried in vain. */
    private int failures;

    private @Nullable SparseLu lu;
    private @Nullable ExactSubdomains exactSubdomains;

    /** @param multiplierMass the mass matrices of the multiplier fields on the structure's layout, and no other blocks */
    public StatePreconditioner(Structure structure, DistributedMatrix multiplierMass, PreconditionerOptions options) {
        this.multiplierMass = multiplierMass;
        this.options = options;
        comm = structure.layout().comm();
        finest = new FinestLevel(structure, multiplierMass.pattern(), options.overlap());
        kind = options.chosen().orElse(PreconditionerKind.MULTILEVEL);
        plan = plan(kind);
        if (options.chosen().isEmpty()
                && structure.fields().stream().noneMatch(field -> field.multiplier() || field.floating())) {
            oneLevel = new MultilevelSchwarz(finest, options.fill(), true);
        }
    }

    public Structure structure() {
        return finest.structure();
    }

    /**
     * Approximates (matrix + diag(shift))⁻¹. If a field floats, it approximates some solution for a consistent right-hand
     * side.
     *
     * @param shift one number for each owned entry
     */
    public Preconditioner factor(DistributedMatrix matrix, double[] shift) {
        if (setAside != null && matricesUntilRetry-- == 0) {
            kind = PreconditionerKind.MULTILEVEL;
            plan = setAside;
            setAside = null;
        } else if (setAside == null) {
            failures = 0;
        }
        return made(kind, plan.factor(matrix, shift), matrix, shift);
    }

    /**
     * As {@link #factor}, for a matrix that may be mostly mass, like that of a short time step. Coarse levels then only add
     * to the cost, so one-level Schwarz is used for as long as it solves a trial system quickly. A multiplier or a floating
     * field always needs them.
     */
    public Preconditioner factorCheapest(DistributedMatrix matrix, double[] shift) {
        Optional<Approximation> quick = oneLevel == null ? Optional.empty() : oneLevel.factorIfQuick(matrix, shift);
        if (quick.isPresent()) {
            return made(PreconditionerKind.SCHWARZ, quick.get(), matrix, shift);
        }
        oneLevel = null;
        return factor(matrix, shift);
    }

    /**
     * Makes the LU the kind from now on, if it fits and is cheaper for some solves.
     *
     * @param applications of the latest preconditioner, or of the cheapest if there is none yet, in all those solves
     * @param substitutions that the LU would need for them, with so many factorisations
     * @return whether it did
     */
    public boolean adoptLuIfCheaper(Pattern pattern, double applications, double substitutions, int factorisations) {
        if (applications < WORTH_ANALYSING || options.chosen().isPresent() || kind == PreconditionerKind.DIRECT) {
            return false;
        }
        Cost cost = Cost.of(comm, lu(pattern));
        double iteration = work > 0
                ? work
                : comm.max(2.0 * pattern.entries()
                        + ORTHOGONALISATION * pattern.rows().ownedEntries());
        if (ifFits(PreconditionerKind.DIRECT, cost).isEmpty()
                || factorisations * cost.setUp() + LU_SOLVE * substitutions * cost.application()
                        >= (applications - substitutions) * iteration) {
            return false;
        }
        kind = PreconditionerKind.DIRECT;
        plan = plan(kind);
        setAside = null;
        oneLevel = null;
        return true;
    }

    /** The memory of an LU on the busiest rank, if that is the kind in use. */
    public OptionalDouble luBytes(Pattern pattern) {
        return kind == PreconditionerKind.DIRECT
                ? OptionalDouble.of(Cost.of(comm, lu(pattern)).bytes())
                : OptionalDouble.empty();
    }

    /** The cost of making an LU, in solves with it. */
    public double luSetUp(Pattern pattern) {
        Cost cost = Cost.of(comm, lu(pattern));
        return cost.setUp() / (LU_SOLVE * cost.application());
    }

    /** One that was made here, or the same matrix by the kind that has replaced its kind since. */
    public Preconditioner updated(Preconditioner earlier) {
        Preconditioner latest = earlier;
        while (STRENGTHS.indexOf(latest.kind()) < STRENGTHS.indexOf(kind)) {
            latest = latest.stronger().orElseThrow();
        }
        return latest;
    }

    private Preconditioner made(
            PreconditionerKind made, Approximation approximation, DistributedMatrix matrix, double[] shift) {
        work = approximation.work() + ORTHOGONALISATION * comm.max(matrix.rows());
        return new Factored(made, approximation, matrix, shift);
    }

    private Plan plan(PreconditionerKind wanted) {
        return switch (wanted) {
            case MULTILEVEL, SCHWARZ -> {
                MultilevelSchwarz schwarz =
                        new MultilevelSchwarz(finest, options.fill(), wanted == PreconditionerKind.SCHWARZ);
                yield (matrix, shift) -> schwarz.factor(
                        matrix,
                        shift,
                        work -> successor(wanted, matrix.pattern())
                                .filter(next -> next.cost.setUp() < work)
                                .isEmpty());
            }
            case BLOCK_DIAGONAL, BLOCK_LU ->
                new SymmetricSaddle(finest, multiplierMass, wanted == PreconditionerKind.BLOCK_LU)::factor;
            case EXACT_SUBDOMAINS ->
                (matrix, shift) -> exactSubdomains(matrix.pattern()).factor(matrix, shift);
            case DIRECT -> this::direct;
        };
    }

    /** Factors with perturbed pivots are those of a singular matrix, and amplify whatever lies outside its range. */
    private Approximation direct(DistributedMatrix matrix, double[] shift) {
        Cost cost = Cost.of(comm, lu(matrix.pattern()));
        double heap = comm.min(options.heapBytes());
        if (cost.bytes() > heap) {
            throw new UnsuitableProblemException(String.format(
                    Locale.ROOT,
                    "solver.state_preconditioner = \"direct\" needs %.0f MB on one partition, and the heap has %.0f MB: give it more memory, or leave the key out",
                    cost.bytes() / 1e6,
                    heap / 1e6));
        }
        LuFactors factors = lu(matrix.pattern()).factor(matrix, finest.pinned(matrix, shift));
        return new Approximation(
                factors,
                cost.application() + comm.max(matrix.pattern().entries()),
                factors.perturbedPivots() == 0,
                false);
    }

    /** The next kind that fits. Exact subdomain solves are passed over if the LU would cost less in the end. */
    private Optional<Successor> successor(PreconditionerKind weaker, Pattern pattern) {
        if (options.chosen().isPresent() || weaker == PreconditionerKind.DIRECT) {
            return Optional.empty();
        }
        Optional<Successor> direct = ifFits(PreconditionerKind.DIRECT, Cost.of(comm, lu(pattern)));
        if (weaker == PreconditionerKind.EXACT_SUBDOMAINS || comm.size() == 1) {
            return direct;
        }
        // An LU with small fronts costs little more than those of the subdomains, which then need no analysis.
        Optional<Successor> surely =
                direct.filter(next -> next.cost.setUp() <= HARD_ITERATIONS * next.cost.application() / 2);
        return surely.or(() -> ifFits(
                                PreconditionerKind.EXACT_SUBDOMAINS,
                                exactSubdomains(pattern).cost())
                        .filter(middle -> direct.isEmpty()
                                || middle.cost.over(HARD_ITERATIONS)
                                        < direct.get().cost.setUp()))
                .or(() -> direct);
    }

    private Optional<Successor> ifFits(PreconditionerKind next, Cost cost) {
        return cost.bytes() <= options.bytesForFactors(comm)
                ? Optional.of(new Successor(next, cost))
                : Optional.empty();
    }

    private SparseLu lu(Pattern pattern) {
        if (lu == null) {
            lu = SparseLu.analyse(pattern);
        }
        return lu;
    }

    private ExactSubdomains exactSubdomains(Pattern pattern) {
        if (exactSubdomains == null) {
            exactSubdomains = new ExactSubdomains(finest, pattern);
        }
        return exactSubdomains;
    }

    private final class Factored implements Preconditioner, ForwardingOperator {
        /** Making a multilevel cycle takes about as long as this many applications of one-level Schwarz. */
        private static final double COARSE_LEVELS = 50;

        private final PreconditionerKind own;
        private final Approximation approximation;
        private final DistributedMatrix matrix;
        private final double[] shift;
        private @Nullable Preconditioner stronger;

        Factored(PreconditionerKind own, Approximation approximation, DistributedMatrix matrix, double[] shift) {
            this.own = own;
            this.approximation = approximation;
            this.matrix = matrix;
            this.shift = shift;
        }

        @Override
        public LinearOperator action() {
            return approximation.operator();
        }

        @Override
        public PreconditionerKind kind() {
            return own;
        }

        @Override
        public boolean stable() {
            return approximation.stable();
        }

        @Override
        public boolean definite() {
            return approximation.definite();
        }

        @Override
        public Optional<Preconditioner> stronger() {
            if (stronger == null && STRENGTHS.indexOf(own) < STRENGTHS.indexOf(kind)) {
                oneLevel = null;
                stronger = made(kind, plan.factor(matrix, shift), matrix, shift);
            } else if (stronger == null) {
                successor(own, matrix.pattern()).ifPresent(this::replace);
            }
            return Optional.ofNullable(stronger);
        }

        /** A cycle often fails only far from the solution, so after a dear replacement it is tried again, ever more rarely. */
        private void replace(Successor next) {
            if (kind == PreconditionerKind.MULTILEVEL && next.cost.setUp() > HARD_ITERATIONS * approximation.work()) {
                setAside = plan;
                matricesUntilRetry = (1 << Math.min(failures++, 20)) - 1;
            }
            kind = next.kind;
            plan = plan(kind);
            oneLevel = null;
            stronger = made(next.kind, plan.factor(matrix, shift), matrix, shift);
        }

        @Override
        public double strongerCost() {
            if (stronger != null) {
                return 0;
            }
            if (own == PreconditionerKind.SCHWARZ && kind == PreconditionerKind.MULTILEVEL) {
                return COARSE_LEVELS;
            }
            return successor(own, matrix.pattern())
                    .map(next -> next.cost.setUp() / approximation.work())
                    .orElse(Double.POSITIVE_INFINITY);
        }
    }
}
