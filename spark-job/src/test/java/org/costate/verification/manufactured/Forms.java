package org.costate.verification.manufactured;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.costate.verification.manufactured.Design.Control;
import org.costate.verification.manufactured.Physics.Balance;

/**
 * The weak form, objective and constraint that make a draw's exact fields its solution. For an unknown {@code u} they
 * use the definitions {@code u_} (itself without dimensions), {@code u_exact}, {@code u_test} and {@code u_adjoint}.
 *
 * @param strongData see {@link Physics#strongData}
 */
record Forms(Physics physics, Design design, boolean strongData) {

    /** An integrand over a side, or over the box if that is empty. */
    private record Integral(Term integrand, String side) {}

    /** R(u, d; v) - R(u*, d*; v). */
    String weak() {
        List<Integral> data = residual(Forms::exact, Forms::exact, Forms::test, strongData);
        String weak =
                values(residual(Forms::unknown, Forms::unknown, Forms::test, false)) + "\n  - (" + values(data) + ")";
        for (Field field : physics.fields()) {
            if (field.boundary().penalty() > 0) {
                Term force = miss(field.name()).times(field.boundary().penalty());
                weak += "\n  + " + force.dot(test(field.name())).value() + measure("left");
            }
        }
        if (physics.time() != null) {
            String name = physics.fields().get(0).name();
            Term rate = unknown(name).rate().minus(Term.of(name + "_end - " + name + "_start"));
            weak += "\n  + " + rate.times(test(name)).value() + "*dx";
        }
        return weak;
    }

    String objective() {
        List<Integral> ofStates = new ArrayList<>();
        for (Field field : physics.fields()) {
            if (field.tracked()) {
                ofStates.add(new Integral(halfSquare(miss(field.name())), ""));
            }
        }
        String states = values(ofStates) + "\n  - ("
                + tangents(residual(Forms::linearised, Forms::exact, Forms::adjoint, false)) + ")";

        List<Integral> ofControls = new ArrayList<>();
        for (Control control : design.controls()) {
            Term miss = miss(control.name());
            Term cost = halfSquare(miss);
            if (design.smoothing() > 0) {
                cost = cost.plus(halfSquare(miss.grad().times(design.smoothing())));
            }
            cost = cost.times(design.weight());
            if (!control.vector()) {
                cost = cost.minus(Term.of(control.multiplier()).times(unknown(control.name())));
            }
            ofControls.add(new Integral(cost, design.side()));
        }
        String controls = values(ofControls) + "\n  - ("
                + tangents(residual(Forms::exact, Forms::linearised, Forms::adjoint, false)) + ")";
        if (design.constraint() != null) {
            controls += "\n  - (%s)*(%s)"
                    .formatted(design.constraint().multiplier(), tangents(List.of(constrained(Forms::linearised))));
        }
        return (physics.time() == null ? states : inTime(states)) + "\n  + " + controls;
    }

    /** Its value over the box's volume is 1 at the optimum. */
    String constraint() {
        Integral mean = constrained(Forms::unknown);
        Term level = constrained(Forms::exact).integrand().minus(Term.of(1));
        return values(List.of(new Integral(mean.integrand().minus(level), mean.side())));
    }

    /**
     * With an adjoint that is constant in time, the time derivatives of all steps sum to the last state. The other
     * terms sum to the trapezoidal rule, and for backward Euler to half a step more at the end.
     */
    private String inTime(String states) {
        String name = physics.fields().get(0).name();
        String text = "(%s)/duration\n  - final(%s_*%s_adjoint*dx)".formatted(states, name, name);
        return physics.time().midpoint()
                ? text
                : text
                        + "\n  - final(%s)/%d"
                                .formatted(
                                        tangents(residual(Forms::linearised, Forms::exact, Forms::adjoint, false)),
                                        2 * physics.time().steps());
    }

    private Integral constrained(Function<String, Term> unknown) {
        if (design.constraint().quantity() == Design.Quantity.STATE) {
            return new Integral(unknown.apply(physics.fields().get(0).name()), "");
        }
        Term sum = Term.of(0);
        for (Control control : design.controls()) {
            Term d = unknown.apply(control.name());
            if (design.constraint().quantity() == Design.Quantity.SQUARED_CONTROL) {
                sum = sum.plus(halfSquare(d));
            } else {
                sum = sum.plus(control.vector() ? d.dot(physics.grid().direction(0)) : d);
            }
        }
        return new Integral(sum, design.side());
    }

    /** Without the penalty, where the adjoint is zero, and without the time derivative. */
    private List<Integral> residual(
            Function<String, Term> state,
            Function<String, Term> control,
            Function<String, Term> test,
            boolean byParts) {
        Term material =
                design.kind() == ControlKind.COEFFICIENT ? control.apply("d").exp() : Term.of(1);
        List<Balance> balances = physics.form().at(state, material);
        List<Integral> integrals = new ArrayList<>();
        for (int i = 0; i < balances.size(); i++) {
            Field field = physics.fields().get(i);
            Term v = test.apply(field.name());
            Term flux = balances.get(i).flux();
            if (flux != null && byParts) {
                integrals.add(new Integral(flux.div().times(-1).dot(v), ""));
                integrals.add(new Integral(
                        flux.dot(Term.of("n")).dot(v),
                        String.join(", ", physics.grid().sides())));
            } else if (flux != null) {
                integrals.add(new Integral(flux.inner(v.grad()), ""));
            }
            if (balances.get(i).source() != null) {
                integrals.add(new Integral(balances.get(i).source().dot(v), ""));
            }
            if (field.boundary().robin() > 0) {
                integrals.add(new Integral(
                        state.apply(field.name())
                                .times(field.boundary().robin())
                                .dot(v),
                        "right"));
            }
        }
        if (design.kind() == ControlKind.DISTRIBUTED
                || design.kind() == ControlKind.SCALARS
                || design.kind() == ControlKind.FLUX) {
            Term v = test.apply(physics.fields().get(0).name());
            integrals.add(new Integral(source(control).times(-design.gain()).dot(v), design.side()));
        }
        return integrals;
    }

    private Term source(Function<String, Term> control) {
        Term sum = control.apply(design.controls().get(0).name());
        for (int i = 1; i < design.controls().size(); i++) {
            Term shape = Term.of("cos(" + i + "*pi*X)/2");
            sum = sum.plus(shape.times(control.apply(design.controls().get(i).name())));
        }
        boolean needsDirection =
                physics.fields().get(0).vector() && !design.controls().get(0).vector();
        return needsDirection ? sum.times(Term.of(physics.grid().vector(i -> i == 0 ? "0.6" : "0.8"))) : sum;
    }

    private static Term unknown(String name) {
        return Term.of(name + "_");
    }

    private static Term exact(String name) {
        return Term.of(name + "_exact");
    }

    /** The exact value, varied in the direction of the unknown. */
    private static Term linearised(String name) {
        return new Term(name + "_exact", name + "_");
    }

    private static Term test(String name) {
        return Term.of(name + "_test");
    }

    private static Term adjoint(String name) {
        return Term.of(name + "_adjoint");
    }

    private static Term miss(String name) {
        return unknown(name).minus(exact(name));
    }

    private static Term halfSquare(Term term) {
        return term.inner(term).times(0.5);
    }

    private static String values(List<Integral> integrals) {
        return integrals.stream()
                .map(integral -> integral.integrand().value() + measure(integral.side()))
                .collect(Collectors.joining("\n  + "));
    }

    private static String tangents(List<Integral> integrals) {
        List<Integral> derivatives = integrals.stream()
                .filter(integral -> !integral.integrand().tangent().isEmpty())
                .map(integral -> new Integral(Term.of(integral.integrand().tangent()), integral.side()))
                .toList();
        return derivatives.isEmpty() ? "0*dx" : values(derivatives);
    }

    static String measure(String side) {
        return side.isEmpty() ? "*dx" : "*length*ds(" + side + ")";
    }
}
