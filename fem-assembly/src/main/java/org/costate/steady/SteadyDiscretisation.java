package org.costate.steady;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.assembly.ActiveNodes;
import org.costate.assembly.Discretisation;
import org.costate.assembly.Domains;
import org.costate.comm.Communicator;
import org.costate.constraint.Tabulation;
import org.costate.constraint.Transfer;
import org.costate.constraint.Unknowns;
import org.costate.functional.Outputs;
import org.costate.functional.Readings;
import org.costate.model.Model;
import org.costate.part.Part;
import org.costate.problem.Iterate;
import org.costate.problem.Problem;
import org.costate.space.Display;
import org.costate.space.DisplayField;
import org.costate.space.NodalTable;
import org.costate.space.Space;
import org.costate.team.Settings;
import org.costate.team.Worker;

/** A steady case on one rank's part. */
public final class SteadyDiscretisation implements Discretisation {
    private static final String SOURCE = "source:";
    private static final String MEAN_MULTIPLIER = "mean-multiplier:";

    private final Communicator comm;
    private final Space space;
    private final Domains domains;
    private final Unknowns unknowns;
    private final Readings readings;
    private final Outputs outputs;
    private final Tabulation tabulation;
    private final SteadyProblem plain;
    private final Border border;
    private final Problem problem;
    private final long[] counts;

    /** Collective. The part must have the nodes of the highest degree that any field has. */
    public static SteadyDiscretisation of(Model model, Part part, Communicator comm, Settings settings) {
        return of(new Space(model, part, comm, List.of()), settings);
    }

    /** Collective. A space can hold given fields. */
    public static SteadyDiscretisation of(Space space, Settings settings) {
        return new SteadyDiscretisation(space, settings);
    }

    private SteadyDiscretisation(Space space, Settings settings) {
        this.space = space;
        comm = space.comm();
        domains = new Domains(space);
        unknowns = ActiveNodes.unknowns(domains, 0);
        readings = new Readings(space);
        outputs = new Outputs(domains);
        tabulation = new Tabulation(unknowns);
        plain = new SteadyProblem(domains, unknowns, readings, settings);
        border = new Border(comm, plain.modes, plain.start().state().length);
        problem = plain.modes.isEmpty() ? plain : new BorderedProblem(plain, border);
        counts = new long[] {unknowns.stateCount(), unknowns.controlCount()};
    }

    @Override
    public Problem problem() {
        return problem;
    }

    @Override
    public Unknowns unknowns() {
        return unknowns;
    }

    @Override
    public void equip(Worker worker) {
        worker.keep(Problem.class, problem);
    }

    @Override
    public double[] constraintValues(Iterate iterate) {
        return problem.at(iterate.state(), iterate.control()).constraintValues();
    }

    @Override
    public long stateCount() {
        return counts[0];
    }

    @Override
    public long controlCount() {
        return counts[1];
    }

    @Override
    public Map<String, Double> outputs(Iterate iterate) {
        return outputs.evaluate(nodal(iterate), 0);
    }

    @Override
    public Map<String, Double> scalars(Iterate iterate) {
        return unknowns.scalars(iterate.control());
    }

    @Override
    public List<double[]> predictions(Iterate iterate) {
        double[][] samples = readings.samples();
        readings.sample(0, nodal(iterate), samples);
        return readings.gather(samples);
    }

    @Override
    public List<String> warnings(Iterate iterate) {
        List<String> warnings = new ArrayList<>(FloatingSearch.warnings(domains, unknowns, plain.start()));
        warnings.addAll(RigidMotions.warnings(unknowns));
        warnings.addAll(domains.notes());
        readings.sensors().forEach(table -> warnings.addAll(table.notes()));
        plain.modes.forEach(mode -> warnings.addAll(mode.warnings()));
        imbalances(iterate).stream().filter(Imbalance::isNotable).forEach(found -> warnings.add(found.message()));
        return warnings;
    }

    @Override
    public List<String> faults(Iterate iterate) {
        return imbalances(iterate).stream()
                .filter(Imbalance::isFault)
                .map(Imbalance::message)
                .toList();
    }

    private List<Imbalance> imbalances(Iterate iterate) {
        List<Imbalance> found = new ArrayList<>();
        if (plain.modes.isEmpty()) {
            return found;
        }
        double[] sources = border.sources(iterate.state());
        double[] state = border.trim(iterate.state());
        double[] data = plain.at(new double[state.length], iterate.control()).residual();
        for (FloatingMode mode : plain.modes) {
            found.add(Imbalance.of(
                    space,
                    mode,
                    sources[found.size()] * mode.volume(),
                    data,
                    () -> plain.at(mode.without(state), iterate.control()).residual(),
                    () -> Imbalance.fluxes(domains, unknowns, mode, space.values(nodal(iterate), 0))));
        }
        return found;
    }

    @Override
    public NodalTable table(Iterate iterate) {
        NodalTable table = tabulation.table(trimmed(iterate));
        Map<String, Double> numbers = new LinkedHashMap<>(table.numbers());
        double[] sources = border.sources(iterate.state());
        double[] multipliers = border.sources(iterate.multiplier());
        for (int j = 0; j < sources.length; j++) {
            numbers.put(SOURCE + plain.modes.get(j).name(), sources[j]);
            numbers.put(MEAN_MULTIPLIER + plain.modes.get(j).name(), multipliers[j]);
        }
        return new NodalTable(table.ids(), table.coordinates(), table.columns(), numbers);
    }

    @Override
    public Iterate restore(NodalTable rows) {
        return bordered(
                tabulation.restore(rows, problem.constraints().size()),
                numbers(rows, SOURCE),
                numbers(rows, MEAN_MULTIPLIER));
    }

    @Override
    public List<DisplayField> fields(Iterate iterate) {
        return Display.all(space, nodal(iterate), unknowns.states().spread(border.trim(iterate.multiplier())));
    }

    @Override
    public Iterate transfer(Discretisation coarser, Iterate iterate) {
        if (!(coarser instanceof SteadyDiscretisation from)) {
            throw new IllegalArgumentException("a steady case cannot start from a time-dependent one");
        }
        Iterate moved = new Transfer(from.unknowns, unknowns).apply(from.trimmed(iterate));
        int count = plain.modes.size();
        return bordered(
                moved,
                Arrays.copyOf(from.border.sources(iterate.state()), count),
                Arrays.copyOf(from.border.sources(iterate.multiplier()), count));
    }

    private double[][] nodal(Iterate iterate) {
        return unknowns.nodal(border.trim(iterate.state()), iterate.control());
    }

    private double[] numbers(NodalTable rows, String prefix) {
        return plain.modes.stream()
                .mapToDouble(mode -> rows.numbers().getOrDefault(prefix + mode.name(), 0.0))
                .toArray();
    }

    private Iterate trimmed(Iterate iterate) {
        return new Iterate(
                border.trim(iterate.state()),
                iterate.control(),
                border.trim(iterate.multiplier()),
                iterate.constraintMultipliers(),
                iterate.extras());
    }

    private Iterate bordered(Iterate iterate, double[] sources, double[] multipliers) {
        return new Iterate(
                border.join(iterate.state(), sources),
                iterate.control(),
                border.join(iterate.multiplier(), multipliers),
                Arrays.copyOf(
                        iterate.constraintMultipliers(), problem.constraints().size()),
                iterate.extras());
    }
}
