package org.costate.assembly;

import java.util.List;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.costate.constraint.Unknowns;
import org.costate.form.Form;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.model.L1Term;
import org.costate.model.Model;
import org.costate.problem.L1Cost;
import org.costate.space.Space;

/** The L1 costs of a model at its control unknowns in space. Every method is collective. */
public record L1Weights(Domains domains, Unknowns unknowns) {

    /** Of a case without time. */
    public L1Cost steady() {
        return cost(() -> of(term -> true).apply(0), () -> unknowns.interpolateControls(this::centres));
    }

    /** The weights of some terms at any time. */
    public DoubleFunction<double[]> of(Predicate<L1Term> wanted) {
        Space space = unknowns.space();
        Form form =
                space.model().l1().stream().filter(wanted).map(L1Term::weight).reduce(Form.ZERO, Form::plus);
        VectorAssembler assembler = new VectorAssembler(domains, form, Slot::isStateOrControl);
        DoubleFunction<double[]> weights = time -> {
            double[][] sums = space.zeros();
            assembler.assemble(space.values(sums, time), space.values(sums, time), null);
            return unknowns.controlMap().sum(sums);
        };
        if (form.dependsOn(slot -> slot.is(Slot.Kind.TIME))) {
            return weights;
        }
        double[] constant = weights.apply(0);
        return time -> constant;
    }

    /** Where each component of a control has its kink. */
    public List<Scalar> centres(Model.Control control) {
        return IntStream.range(0, control.field().components())
                .mapToObj(c -> unknowns.space().model().l1().stream()
                        .filter(term -> term.control().equals(control.field().slot(c)))
                        .map(L1Term::centre)
                        .findFirst()
                        .orElse(Scalar.ZERO))
                .toList();
    }

    /** Refuses a weight that is negative, for which the cost is not convex. Without such costs, neither array is made. */
    public L1Cost cost(Supplier<double[]> weights, Supplier<double[]> centres) {
        Model model = unknowns.space().model();
        if (model.l1().isEmpty()) {
            return L1Cost.NONE;
        }
        L1Cost cost = new L1Cost(true, weights.get(), centres.get());
        if (unknowns.space()
                .comm()
                .any(IntStream.range(0, cost.weights().length)
                        .anyMatch(i -> !(cost.weights()[i] >= 0) || !Double.isFinite(cost.centres()[i])))) {
            throw Objects.requireNonNull(model.source().objective())
                    .error(
                            "the weight of an L1 cost is negative or no number at some nodes. For a quadratic control with"
                                    + " coarsen, the coarse functions can cause this: use P1");
        }
        return cost;
    }
}
