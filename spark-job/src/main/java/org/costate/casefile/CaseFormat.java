package org.costate.casefile;

import static org.costate.casefile.FormatRule.Plain.EXPRESSION;
import static org.costate.casefile.FormatRule.Plain.FLAG;
import static org.costate.casefile.FormatRule.Plain.GROUPS;
import static org.costate.casefile.FormatRule.Plain.NAMES;
import static org.costate.casefile.FormatRule.Plain.TEXT;
import static org.costate.casefile.FormatRule.Plain.VALUES;

import java.util.List;
import org.costate.casefile.FormatRule.Count;
import org.costate.casefile.FormatRule.Items;
import org.costate.casefile.FormatRule.Named;
import org.costate.casefile.FormatRule.Real;
import org.costate.casefile.FormatRule.Table;
import org.costate.casefile.FormatRule.Word;
import org.costate.element.Elements;
import org.costate.model.Experiments;
import org.costate.team.Setting;
import org.costate.team.Settings;

/** Every key of a case file. The checks, the overrides and the JSON Schema all follow this one description. */
final class CaseFormat {
    private static final int MOST_ITEMS = 10_000;
    private static final FormatRule NUMBER = new Real(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    private static final FormatRule POSITIVE = new Real(0, Double.POSITIVE_INFINITY);
    private static final FormatRule LEVEL = new Count(0, 16);
    private static final FormatRule ELEMENT = new Word(Elements.names());
    private static final FormatRule.Key SHAPE =
            optional("shape", words("scalar", "vector"), "A vector has one component for each space dimension");
    private static final FormatRule.Key INITIAL =
            optional("initial", EXPRESSION, "The solver's first guess; 0 by default");

    private static final Table BOX = table(
            required("size", new Items(POSITIVE, 1, 3), "The length along each axis"),
            required("cells", new Items(new Count(1, 10_000_000), 1, 3), "The number of intervals along each axis"),
            optional("cell", words("simplex", "tensor"), "Triangles and tetrahedra, or quadrilaterals and hexahedra"));

    private static final Table MESH = table(
            optional(
                    "file",
                    TEXT,
                    "A mesh from Gmsh, Abaqus or SU2, or in XDMF or VTU: a path relative to the case file, or a Hadoop URI"),
            optional("box", BOX, "A built-in grid, instead of a file"),
            optional("refine", LEVEL, "The number of uniform refinements; 0 by default"),
            optional("quadrature", new Count(1, 20), "The degree that is integrated exactly; 5 by default"));

    private static final Table STATE = table(
            required(
                    "element",
                    ELEMENT,
                    "P is continuous, but for P0, and DG is discontinuous; the number is the degree"),
            SHAPE,
            optional("on", GROUPS, "The regions, or the boundaries, where it lives; the whole mesh by default"),
            required("test", TEXT, "The name of the test function"),
            INITIAL,
            optional("start", EXPRESSION, "The initial condition in time: an expression or a control's name"),
            optional("start_rate", EXPRESSION, "The time derivative at the start, for a state with dtt; 0 by default"));

    private static final Table CONTROL = table(
            optional("element", ELEMENT, "Without it the control is one real number, or an array of them"),
            optional(
                    "shape",
                    new FormatRule.WordOrCount(new Word(List.of("scalar", "vector")), new Count(1, MOST_ITEMS)),
                    "A vector field has one component for each space dimension; a number is the length of an array"),
            optional("on", GROUPS, "The boundaries or regions where it lives; the whole mesh by default"),
            optional("initial", VALUES, "The solver's first guess; 0 by default"),
            optional("lower", VALUES, "A lower bound"),
            optional("upper", VALUES, "An upper bound"),
            optional("coarsen", LEVEL, "Puts the control on the mesh as it was this many refinements earlier"),
            optional("in_time", words("P0", "P1"), "Lets it vary in time: constant or linear on each interval"),
            optional(
                    "intervals",
                    new Count(1, 10_000_000),
                    "The equal intervals of in_time, which must divide time.steps; one for each step by default"));

    private static final Table GIVEN = table(
            optional("file", TEXT, "A table of text or Parquet, or a .vtu, .pvtu or .msh file with data"),
            optional("run", TEXT, "Instead of a file: the directory of an earlier run"),
            required(
                    "field",
                    NAMES,
                    "A column, an array, or a state or control of the run. A list of columns is a vector"));

    private static final Table EQUATIONS =
            table(required("weak", EXPRESSION, "A sum of integrals, linear in the test functions, that equals zero"));

    private static final Table DIRICHLET = table(
            required("field", TEXT, "What is prescribed: a state, a component such as u[0], or dot(u, n)"),
            optional("on", GROUPS, "The boundaries, curves or points; the whole boundary by default"),
            optional("at", VALUES, "A point whose nearest vertex is meant, instead of on"),
            optional("where", TEXT, "A comparison that keeps a part of the boundary, such as x < 0.1"),
            required("value", EXPRESSION, "A number, or an expression that may hold controls"));

    private static final Table PERIODIC = table(
            required("from", GROUPS, "A boundary"),
            required("to", GROUPS, "The boundary that it matches after a translation"),
            optional("fields", NAMES, "The states and controls that are periodic; all by default"));

    private static final Table OBJECTIVE =
            table(required("minimize", EXPRESSION, "A function of integrals, of at() and of scalar controls"));

    private static final Table CONSTRAINT = table(
            required("name", TEXT, "Its name in the results"),
            optional("value", EXPRESSION, "A function of integrals, of at() and of scalar controls"),
            optional(
                    "pointwise",
                    EXPRESSION,
                    "Instead of value: an expression that keeps the limits at every point and time"),
            optional(
                    "on",
                    GROUPS,
                    "With pointwise: the regions or boundaries where it holds; wherever its fields live by default"),
            optional("lower", EXPRESSION, "The least value allowed"),
            optional("upper", EXPRESSION, "The greatest value allowed"),
            optional("equals", EXPRESSION, "The only value allowed"));

    private static final Table OBSERVATIONS = table(
            required("field", TEXT, "What the sensors read: any expression of the states, such as u[0] or a strain"),
            required("file", TEXT, "A text or Parquet table with the columns x, y, z, t and value"),
            optional("sigma", EXPRESSION, "The column of standard deviations that divide the misfits, or one number"),
            optional("loss", words("squared", "huber", "student"), "What a misfit costs; squared by default"),
            optional(
                    "loss_parameter",
                    POSITIVE,
                    "Huber's threshold, 1.345 sigma by default, or Student's 4 degrees of freedom"),
            optional(
                    "weight",
                    EXPRESSION,
                    "The objective gains weight * sum(loss((field - value)/sigma)); 1 by default"));

    private static final Table TIME = table(
            required("end", POSITIVE, "The time at the last step"),
            required("steps", new Count(1, 10_000_000), "The number of equal steps"),
            required(
                    "scheme",
                    words("backward-euler", "crank-nicolson", "bdf2", "central", "newmark"),
                    "The difference scheme"),
            optional("lumped", FLAG, "Makes the matrices of the dt and dtt terms that hold no gradient diagonal"),
            optional("conservative", FLAG, "Takes dt of a nonlinear expression as the difference of its values"));

    private static final Table CONTINUATION = table(
            optional("parameter", TEXT, "The parameter that changes"),
            optional("values", new Items(NUMBER, 1, MOST_ITEMS), "Its value in each easier problem"),
            optional("refine", new Items(LEVEL, 1, MOST_ITEMS), "The refinement of each easier problem"));

    private static final Table DOMAIN_SHAPE = table(
            optional("moving", GROUPS, "The boundaries or interfaces that may take any shape; all others stay"),
            optional("sliding", GROUPS, "Flat boundaries, such as planes of symmetry, whose nodes move within them"),
            optional("displacement", EXPRESSION, "Instead of those: a vector of the first position and of controls"));

    private static final Table MATERN = table(
            required("length", EXPRESSION, "The distance at which the correlation has fallen to about 0.13"),
            required("sd", EXPRESSION, "The standard deviation at each point"));

    private static final Table PRIOR = table(
            required("matern", MATERN, "The covariance"),
            optional("mean", VALUES, "What the field is expected to be before the data; 0 by default"));

    private static final Table DISCREPANCY = table(
            required("parameter", TEXT, "The positive parameter to choose, such as the weight of a regularisation"),
            optional("target", POSITIVE, "Chi-squared over the number of readings; 1 by default"));

    private static final Table EXPERIMENTS = table(
            optional(
                    "parameters",
                    new Named(new Items(NUMBER, 1, MOST_ITEMS)),
                    "For each parameter that differs, its value in each experiment"),
            optional("file", TEXT, "Instead of those: a text or Parquet table with a parameter in each column"),
            optional("samples", new Count(1, Experiments.MOST), "Instead of those: the number of draws of [random]"),
            optional("seed", new Count(0, Integer.MAX_VALUE), "Chooses the draws; 0 by default"),
            optional("weight", EXPRESSION, "An expression of parameters, for mean, variance and cvar; 1 by default"));

    private static final FormatRule PAIR = new Items(NUMBER, 2, 2);

    private static final Table LAW = table(
            optional("normal", PAIR, "The mean and the standard deviation"),
            optional("lognormal", PAIR, "The mean and the standard deviation of the logarithm"),
            optional("uniform", PAIR, "The lowest and the highest value"),
            optional(
                    "matern",
                    table(
                            required(
                                    "length",
                                    POSITIVE,
                                    "The distance at which the correlation has fallen to about 0.13"),
                            required("sd", POSITIVE, "The standard deviation at a point")),
                    "Makes the name a Gaussian random field with mean 0"));

    private static final Table SOLVER =
            new Table(Settings.KEYS.stream().map(CaseFormat::solverKey).toList());

    static final Table CASE = table(
            optional("title", TEXT, "A line that heads the report"),
            required("mesh", MESH, "The domain"),
            optional("parameters", new Named(EXPRESSION), "Numbers, or expressions of other parameters"),
            optional(
                    "experiments",
                    EXPERIMENTS,
                    "Solves the states for many values of some parameters, with shared controls"),
            optional("random", new Named(LAW), "The laws from which the experiments are drawn"),
            required("state", new Named(STATE), "The fields that the equations determine"),
            optional("control", new Named(CONTROL), "What the optimiser chooses"),
            optional("shape", DOMAIN_SHAPE, "Makes the domain a control"),
            optional("given", new Named(GIVEN), "Known fields from files and earlier runs"),
            optional("define", new Named(EXPRESSION), "Expressions to use anywhere, in any order"),
            required("equations", EQUATIONS, "The weak form"),
            optional("dirichlet", new Items(DIRICHLET, 0, MOST_ITEMS), "Prescribed boundary values"),
            optional("periodic", new Items(PERIODIC, 0, MOST_ITEMS), "Boundaries that continue each other"),
            optional("objective", OBJECTIVE, "What is minimised"),
            optional("constraints", new Items(CONSTRAINT, 0, MOST_ITEMS), "Limits on integrals, or at every point"),
            optional("observations", new Items(OBSERVATIONS, 0, MOST_ITEMS), "Sensor readings to fit"),
            optional("prior", new Named(PRIOR), "Gaussian priors of control fields, which the objective gains"),
            optional("discrepancy", DISCREPANCY, "Chooses a parameter so that the misfit is as large as the noise"),
            optional("outputs", new Named(EXPRESSION), "Numbers to report: functions of integrals and of at()"),
            optional("time", TIME, "Makes the problem time-dependent"),
            optional("continuation", CONTINUATION, "Easier problems to solve first, each from the last"),
            optional("solver", SOLVER, "The method and its settings"));

    private CaseFormat() {}

    private static FormatRule.Key solverKey(Setting setting) {
        FormatRule rule;
        if (setting instanceof Setting.Choice choice) {
            rule = new Word(choice.words());
        } else if (setting instanceof Setting.Count count) {
            rule = new Count(count.least(), count.most());
        } else {
            Setting.Real real = (Setting.Real) setting;
            rule = new Real(real.above(), real.below());
        }
        return optional(setting.key(), rule, setting.meaning());
    }

    private static Table table(FormatRule.Key... keys) {
        return new Table(List.of(keys));
    }

    private static FormatRule words(String... words) {
        return new Word(List.of(words));
    }

    private static FormatRule.Key required(String name, FormatRule rule, String meaning) {
        return new FormatRule.Key(name, rule, true, meaning);
    }

    private static FormatRule.Key optional(String name, FormatRule rule, String meaning) {
        return new FormatRule.Key(name, rule, false, meaning);
    }
}
