package org.costate.pointwise;

import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.assembly.Domains;
import org.costate.constraint.NodalIterates;
import org.costate.constraint.Unknowns;
import org.costate.problem.Iterate;
import org.costate.problem.PointwiseConstraints;
import org.costate.problem.PointwisePenalty;
import org.costate.space.Space;
import org.costate.team.Worker;

/** The pointwise constraints of a model on one rank's part. */
public final class PointwiseTerms implements PointwiseConstraints {
    private final Space space;
    private final TimeLevels levels;
    private final List<ConstraintPoints> points;

    /** Collective. */
    public PointwiseTerms(Domains domains, Unknowns unknowns, TimeLevels levels) {
        this.levels = levels;
        space = domains.space();
        points = space.model().pointwise().stream()
                .map(constraint -> new ConstraintPoints(domains, unknowns, constraint, levels))
                .toList();
    }

    /** Gives them to a worker, if there are any. */
    public void equip(Worker worker) {
        if (!points.isEmpty()) {
            worker.keep(PointwiseConstraints.class, this);
        }
    }

    /** Iterates that have their multipliers too. */
    public NodalIterates around(NodalIterates plain) {
        return points.isEmpty() ? plain : new PointwiseIterates(plain, points, levels);
    }

    @Override
    public List<String> names() {
        return points.stream().map(constraint -> constraint.field().name()).toList();
    }

    @Override
    public void visit(Iterate iterate, ObjIntConsumer<PointwiseConstraints.Level> visitor) {
        levels.visit(iterate, (known, level) -> {
            for (int k = 0; k < points.size(); k++) {
                visitor.accept(points.get(k).at(level, known), k);
            }
        });
    }

    @Override
    public void visitChanges(Iterate iterate, Iterate change, ObjIntConsumer<PointwiseConstraints.Level> visitor) {
        levels.visitChanges(iterate, change, (along, level) -> {
            for (int k = 0; k < points.size(); k++) {
                visitor.accept(points.get(k).changeAt(level, along), k);
            }
        });
    }

    @Override
    public Runnable quadratic(List<PointwiseConstraints.Quadratic> terms) {
        List<Runnable> each = IntStream.range(0, points.size())
                .mapToObj(k -> points.get(k).quadratic(terms.get(k)))
                .toList();
        return () -> each.forEach(Runnable::run);
    }

    @Override
    public void penalise(List<PointwisePenalty> penalties) {
        for (int k = 0; k < points.size(); k++) {
            points.get(k).penalise(penalties.get(k));
        }
    }

    @Override
    public double[] position(int constraint, int level, int point) {
        ConstraintPoints own = points.get(constraint);
        return DoubleStream.concat(
                        Arrays.stream(space.dofs(own.field()).position(own.nodes()[point])),
                        timed() ? DoubleStream.of(levels.time(level)) : DoubleStream.empty())
                .toArray();
    }

    @Override
    public boolean timed() {
        return levels.steps() > 0;
    }
}
