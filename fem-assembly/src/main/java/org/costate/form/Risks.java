package org.costate.form;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.costate.risk.RiskMeasure;
import org.jspecify.annotations.Nullable;

/**
 * Stands a slot in for each measure over the experiments. Equal ones are not merged, since they may differ in another
 * experiment, and all experiments must number them alike.
 */
final class Risks {

    private final List<Risk> all = new ArrayList<>();
    private boolean allowed;

    void allow() {
        allowed = true;
    }

    Risk get(Slot slot) {
        return all.get(slot.component());
    }

    /**
     * @param arguments the value, and for cvar the level
     * @param name that of the value, if it is nothing but a name
     */
    Tensor of(String function, List<Tensor> arguments, @Nullable String name, Predicate<Slot> uniform) {
        if (!allowed) {
            throw new Mistake(function + " is taken over experiments, and needs an [experiments] table"
                    + (function.equals("mean") ? ". The mean over the domain is (u*dx)/(1*dx)" : ""));
        }
        RiskMeasure measure = arguments.size() > 1
                ? tail(arguments.get(1).scalar("the level of cvar"))
                : new RiskMeasure(RiskMeasure.Kind.valueOf(function.toUpperCase(Locale.ROOT)), 0);
        Tensor value = arguments.get(0);
        return value.map(entry -> {
            if (entry.dependsOn(Slot.Kind.RISK)) {
                throw new Mistake(
                        function
                                + " cannot hold another measure over the experiments. For the mean square of a - mean(a), write variance(a)");
            }
            if (!entry.slots().stream().allMatch(uniform)) {
                throw new Mistake(function + " needs one number for each experiment: multiply by dx or ds inside it, or"
                        + " take at(...), as in "
                        + (arguments.size() > 1 ? "cvar(u^2*dx, 0.9)" : function + "(u^2*dx)"));
            }
            all.add(new Risk(measure, entry, value.rank() == 0 ? name : null));
            return Scalar.of(Slot.of(Slot.Kind.RISK, 0, all.size() - 1));
        });
    }

    private static RiskMeasure tail(Scalar level) {
        if (!level.isConstant() || !(level.constant() >= 0 && level.constant() < 1)) {
            throw new Mistake(
                    "the level of cvar is a number from 0, which gives the mean, to below 1. With 0.9 it is the"
                            + " mean of the worst tenth");
        }
        return new RiskMeasure(level.isZero() ? RiskMeasure.Kind.MEAN : RiskMeasure.Kind.CVAR, level.constant());
    }
}
