package org.costate.team;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.costate.team.Setting.Choice;
import org.costate.team.Setting.Count;
import org.costate.team.Setting.Real;

/** The {@code [solver]} table: the keys that exist, and the checked values that the user gave, as text. */
public record Settings(Map<String, String> given) implements Serializable {
    public static final Settings DEFAULT = new Settings(Map.of());

    public static final Choice METHOD = new Choice(
            "method",
            List.of("lnks", "n-rsqp", "qn-rsqp", "newton-cg", "gauss-newton-cg", "lbfgs", "mma", "interior-point"),
            "The optimiser");
    public static final Choice PRECONDITIONER = new Choice(
            "preconditioner",
            List.of("p2-approximate", "p4-approximate", "p2", "p4", "matching", "kkt-schwarz", "kkt-multigrid", "none"),
            "The preconditioner of the KKT system in lnks");
    public static final Choice STATE_PRECONDITIONER = new Choice(
            "state_preconditioner",
            List.of("multilevel", "schwarz", "block-diagonal", "block-lu", "direct"),
            "The approximate inverse of the state Jacobian");
    public static final Choice COARSE_START = new Choice(
            "coarse_start",
            List.of("automatic", "always", "never"),
            "Whether lnks and n-rsqp first solve a coarser problem, for a better start");
    public static final Choice MERIT =
            new Choice("merit", List.of("augmented-lagrangian", "l1"), "The merit function of the line search");
    public static final Choice LBFGS_START =
            new Choice("lbfgs_start", List.of("regularisation", "frankel"), "The matrix that L-BFGS pairs update");
    public static final Choice LBFGS_STORAGE = new Choice(
            "lbfgs_storage",
            List.of("automatic", "broadcast", "partitioned"),
            "Whether the driver broadcasts whole L-BFGS pairs, or each partition keeps its share");
    public static final Real TOLERANCE =
            new Real("tolerance", 1e-8, 0, 1, "The relative error at which a run has converged");
    public static final Count MAX_ITERATIONS = new Count("max_iterations", 100, 0, 1_000_000, "The most outer steps");
    public static final Count MAX_KRYLOV_ITERATIONS =
            new Count("max_krylov_iterations", 1000, 1, 10_000_000, "The most Krylov iterations in one outer step");
    public static final Count LBFGS_PAIRS = new Count("lbfgs_pairs", 30, 0, 1000, "The most L-BFGS pairs kept");
    public static final Count FILL = new Count(
            "fill",
            0,
            0,
            10,
            "The level k of ILU(k). Without it, multilevel starts at 1 below three dimensions, and it rises where the factors are unstable");
    public static final Count OVERLAP = new Count("overlap", 1, 0, 10, "The layers by which subdomains overlap");
    public static final Count KEEP_ITERATES = new Count(
            "keep_iterates", 0, 0, 1_000_000, "How many recent iterates stay on disk beside the first; 0 keeps all");

    public static final Count HESSIAN_LEVELS = new Count(
            "hessian_levels", 1, 1, 20, "The meshes in a reduced method's multigrid preconditioner; 1 for none");
    public static final Real TRAJECTORY_MEGABYTES = new Real(
            "trajectory_megabytes",
            0,
            0,
            1e9,
            "The memory of each partition for the states over time; by default 40% of its share of the heap");
    public static final Count SNAPSHOTS = new Count(
            "snapshots", 20, 0, 1_000_000, "The intervals of time after which the states are stored; 0 for none");
    public static final Count EIGENPAIRS = new Count(
            "eigenpairs",
            0,
            0,
            10_000,
            "The eigenpairs from which the uncertainty of controls and outputs is computed; 0 for none");

    public static final Count POSTERIOR_SAMPLES = new Count(
            "posterior_samples", 0, 0, 100_000, "How many samples of the posterior are stored, with their outputs");
    public static final Count POSTERIOR_SEED =
            new Count("posterior_seed", 0, 0, Integer.MAX_VALUE, "The seed of the posterior's samples");
    public static final Real DESIGN_LEVEL = new Real(
            "design_level", 0.5, 0, 1, "Where a design's surface is drawn, as a share of the way between its bounds");

    public static final Count EXPERIMENT_GROUPS = new Count(
            "experiment_groups",
            0,
            1,
            1_000_000,
            "The groups of partitions that share out the experiments; by default the fastest number that has room");
    public static final Count RESIDENT_EXPERIMENTS = new Count(
            "resident_experiments",
            0,
            1,
            1_000_000,
            "The experiments that each group keeps in memory; by default as many as fit");
    public static final Count STORED_EXPERIMENTS = new Count(
            "stored_experiments", 32, 1, 1_000_000, "The experiments, from the first on, whose last states are stored");

    /** Every key. The case file's reader and its schema follow this list. */
    public static final List<Setting> KEYS = List.of(
            METHOD,
            PRECONDITIONER,
            STATE_PRECONDITIONER,
            COARSE_START,
            MERIT,
            LBFGS_START,
            LBFGS_STORAGE,
            TOLERANCE,
            MAX_ITERATIONS,
            MAX_KRYLOV_ITERATIONS,
            LBFGS_PAIRS,
            FILL,
            OVERLAP,
            KEEP_ITERATES,
            HESSIAN_LEVELS,
            TRAJECTORY_MEGABYTES,
            SNAPSHOTS,
            EXPERIMENT_GROUPS,
            RESIDENT_EXPERIMENTS,
            STORED_EXPERIMENTS,
            EIGENPAIRS,
            POSTERIOR_SAMPLES,
            POSTERIOR_SEED,
            DESIGN_LEVEL);

    public Settings {
        given = Map.copyOf(given);
    }

    /** Whether the user gave this key: a method may have a default of its own. */
    public boolean has(Setting setting) {
        return given.containsKey(setting.key());
    }

    public String get(Choice choice) {
        return given.getOrDefault(choice.key(), choice.words().get(0));
    }

    /** The constant that has the chosen word's name. */
    public <E extends Enum<E>> E get(Choice choice, Class<E> type) {
        return Enum.valueOf(type, get(choice).toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    public int get(Count count) {
        String text = given.get(count.key());
        return text == null ? count.standard() : Integer.parseInt(text);
    }

    public double get(Real real) {
        String text = given.get(real.key());
        return text == null ? real.standard() : Double.parseDouble(text);
    }

    public Settings with(Setting setting, Object value) {
        Map<String, String> changed = new HashMap<>(given);
        changed.put(setting.key(), value.toString());
        return new Settings(changed);
    }
}
