package org.costate.pointwise;

import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import org.costate.problem.Iterate;
import org.costate.space.NodalValues;

/** The levels in time at which a discretisation has its states. A steady one has a single level. */
public interface TimeLevels {
    /** The number of the last level, which is zero without time. */
    int steps();

    double time(int level);

    /** The share of time with which a level counts in the objective. */
    double weight(int level);

    /** Collective: shows the values at each level in turn, or none if the equations cannot be solved. */
    void visit(Iterate iterate, ObjIntConsumer<NodalValues> visitor);

    /** For an iterate whose values are these. */
    static TimeLevels steady(Function<Iterate, NodalValues> values) {
        return new TimeLevels() {
            @Override
            public int steps() {
                return 0;
            }

            @Override
            public double time(int level) {
                return 0;
            }

            @Override
            public double weight(int level) {
                return 1;
            }

            @Override
            public void visit(Iterate iterate, ObjIntConsumer<NodalValues> visitor) {
                visitor.accept(values.apply(iterate), 0);
            }
        };
    }
}
