package org.costate.steady;

import java.util.List;
import org.costate.assembly.ActiveNodes;
import org.costate.assembly.Discretisation;
import org.costate.assembly.Domains;
import org.costate.assembly.Quantities;
import org.costate.comm.Communicator;
import org.costate.constraint.NodalIterates;
import org.costate.constraint.Tabulation;
import org.costate.constraint.Unknowns;
import org.costate.functional.Readings;
import org.costate.model.Model;
import org.costate.part.Part;
import org.costate.pointwise.PointwiseTerms;
import org.costate.problem.Problem;
import org.costate.space.Space;
import org.costate.team.Settings;
import org.costate.team.Worker;

/** A steady case on one rank's part. */
public record SteadyDiscretisation(
        Problem problem, Unknowns unknowns, Quantities quantities, NodalIterates iterates, PointwiseTerms pointwise)
        implements Discretisation {
    /** Collective, for a case without given fields. */
    public static SteadyDiscretisation of(Model model, Part part, Communicator comm, Settings settings) {
        return of(new Space(model, part, comm, List.of()), settings);
    }

    /** Collective. */
    public static SteadyDiscretisation of(Space space, Settings settings) {
        Domains domains = new Domains(space);
        Unknowns unknowns = ActiveNodes.unknowns(domains, 0);
        SteadyProblem plain = new SteadyProblem(domains, unknowns, new Readings(space), settings);
        Border border = new Border(space.comm(), plain.modes, plain.start().state().length);
        Problem problem = plain.modes.isEmpty() ? plain : new BorderedProblem(plain, border);
        int constraints = problem.constraints().size();
        PointwiseTerms pointwise = new PointwiseTerms(domains, unknowns, new SteadyLevel(plain, border));
        return new SteadyDiscretisation(
                problem,
                unknowns,
                new SteadyQuantities(domains, plain, border, problem),
                pointwise.around(new BorderedIterates(new Tabulation(unknowns, constraints), border, constraints)),
                pointwise);
    }

    @Override
    public void equip(Worker worker) {
        worker.keep(Problem.class, problem);
        pointwise.equip(worker);
    }
}
