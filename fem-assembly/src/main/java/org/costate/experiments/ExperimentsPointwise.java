package org.costate.experiments;

import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.costate.problem.Iterate;
import org.costate.problem.PointValues;
import org.costate.problem.PointwiseConstraints;
import org.costate.problem.PointwisePenalty;

/**
 * The pointwise constraints of all experiments, whose levels in time follow one another. One group must have all the
 * experiments, since a method holds the multipliers of every point.
 */
final class ExperimentsPointwise implements PointwiseConstraints {
    private static final String HANDED_OVER = "interior-point hands experiments over to the method of multipliers";

    private final ExperimentsProblem problem;
    private final PointwiseConstraints first;
    private final int levels;

    /** @param levels those of one experiment */
    ExperimentsPointwise(ExperimentsProblem problem, int levels) {
        this.problem = problem;
        this.levels = levels;
        first = problem.pool.first().pointwise();
    }

    /** One experiment's part of an iterate's multipliers. */
    static List<PointValues> of(Iterate iterate, int experiment, int levels) {
        return iterate.pointwiseMultipliers().stream()
                .map(all -> of(all, experiment, levels))
                .toList();
    }

    private static PointValues of(PointValues all, int experiment, int levels) {
        List<double[]> known = all.levels();
        return new PointValues(known.subList(
                Math.min(known.size(), experiment * levels), Math.min(known.size(), (experiment + 1) * levels)));
    }

    @Override
    public List<String> names() {
        return first.names();
    }

    @Override
    public void visit(Iterate iterate, ObjIntConsumer<Level> visitor) {
        if (problem.values(iterate.control(), iterate).failure() != null) {
            return;
        }
        IntStream.of(problem.pool.indices())
                .forEach(e -> problem.pool.visit(
                        e,
                        experiment -> experiment
                                .pointwise()
                                .visit(
                                        experiment.iterate(),
                                        (own, k) -> visitor.accept(
                                                new Level(
                                                        e * levels + own.number(),
                                                        own.measures(),
                                                        own.free(),
                                                        own.values(),
                                                        own.above(),
                                                        own.below()),
                                                k))));
    }

    @Override
    public void penalise(List<PointwisePenalty> penalties) {
        problem.pool.prepare(experiment -> experiment
                .pointwise()
                .penalise(penalties.stream()
                        .map(penalty -> new PointwisePenalty(
                                penalty.weight(), of(penalty.multipliers(), experiment.index(), levels)))
                        .toList()));
        problem.passes.forget();
    }

    @Override
    public void visitChanges(Iterate iterate, Iterate change, ObjIntConsumer<Level> visitor) {
        throw new UnsupportedOperationException(HANDED_OVER);
    }

    @Override
    public Runnable quadratic(List<Quadratic> terms) {
        throw new UnsupportedOperationException(HANDED_OVER);
    }

    @Override
    public double[] position(int constraint, int level, int point) {
        return first.position(constraint, level % levels, point);
    }

    @Override
    public boolean timed() {
        return first.timed();
    }
}
