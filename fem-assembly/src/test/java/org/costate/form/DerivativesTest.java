package org.costate.form;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.costate.element.Lagrange;
import org.costate.form.Slot.Kind;
import org.junit.jupiter.api.Test;

class DerivativesTest {
    private static final Slot X = axis(0);
    private static final Slot Y = axis(1);

    @Property(tries = 200, seed = "1")
    void valuesAndTwoDerivativesAgreeWithFiniteDifferences(@ForAll long seed) {
        Random random = new Random(seed);
        Sample sample = Sample.random(random, 4);
        double[] p = random.doubles(3, -1, 1).toArray();
        Scalar f = sample.scalar();
        assertThat(value(f, p)).as(sample.text()).isCloseTo(sample.at(p), within(1e-12));

        double[] gradient = new double[3];
        f.gradient(s -> true).forEach(d -> gradient[d.slot().component()] = value(d.value(), p));
        double[][] hessian = new double[3][3];
        f.hessian(s -> true, s -> true)
                .forEach(d -> hessian[d.row().component()][d.column().component()] = value(d.value(), p));
        for (int i = 0; i < 3; i++) {
            assertThat(gradient[i]).as(sample.text()).isCloseTo(difference(sample::at, p, i), within(1e-7));
            Scalar first = f.derivative(axis(i));
            for (int j = 0; j < 3; j++) {
                assertThat(hessian[i][j])
                        .as(sample.text())
                        .isCloseTo(difference(q -> value(first, q), p, j), within(1e-6));
            }
        }
    }

    @Property(tries = 30, seed = "2")
    void gradDifferentiatesAnyExpressionOfPosition(@ForAll long seed) {
        Random random = new Random(seed);
        Sample sample = Sample.random(random, 3);
        double[] p = random.doubles(3, -1, 1).toArray();
        Tensor gradient = Sample.lower("grad(" + sample.text() + ")");
        for (int i = 0; i < 3; i++) {
            assertThat(value(gradient.get(i), p)).isCloseTo(difference(sample::at, p, i), within(1e-7));
        }
    }

    @Test
    void wholePowersAreSmoothAtZeroAndBelow() {
        assertThat(second("x^2", X, X, 0, 0)).isEqualTo(2);
        assertThat(second("x^1", X, X, 0, 0)).isZero();
        assertThat(second("x^3", X, X, -2, 0)).isEqualTo(-12);
        assertThat(second("x^40", X, X, -1, 0)).isEqualTo(40 * 39);
        assertThat(second("x^40", X, X, 0, 0)).isZero();
    }

    @Test
    void anUnknownExponentIsSafeWhereTheBaseIsZero() {
        assertThat(second("x^y", Y, Y, 0, 2.5)).isZero();
        assertThat(second("x^y", X, Y, 0, 2.5)).isZero();
        assertThat(second("x^y", X, Y, 2, 3)).isCloseTo(4 + 12 * Math.log(2), within(1e-13));
    }

    @Test
    void aNormHasTheSubgradientZeroButAPlainRootStaysInfinite() {
        assertThat(first("sqrt(dot([x, y], [x, y]))*x", 0)).isZero();
        assertThat(first("(x^2 + y^2)^0.25*x", 0)).isZero();
        assertThat(first("abs(x)", 0)).isZero();
        assertThat(first("sqrt(x)", 0)).isInfinite();
    }

    @Test
    void theBranchNotTakenLeavesNoNan() {
        assertThat(first("3*where(x > 0, sqrt(x), 2*x)", -1)).isEqualTo(6);
        assertThat(second("where(x > 0, log(x), x^2)*y", X, X, -1, 5)).isEqualTo(10);
    }

    @Test
    void aVariationIsTheGradientTimesTheStep() {
        Scope scope = new Scope(1, false);
        scope.declare(Sample.source("u"), Kind.STATE, 0, new Lagrange(2), false);
        Scalar f = scope.tensor(Sample.source("u^2*grad(u)[0]")).get(0);
        double change = f.variation(s -> s.is(Kind.STATE))
                .value(s -> s.is(Kind.STATE) ? (s.spaceOrder() == 0 ? 2 : 3) : (s.spaceOrder() == 0 ? 5 : 7));
        assertThat(change).isEqualTo(2 * 2 * 3 * 5 + 2 * 2 * 7);
    }

    @Test
    void structuralZerosAreLeftOutAndMirroredEntriesAreShared() {
        List<SecondPartial> entries = Sample.lower("sin(x*y) + z").get(0).hessian(s -> true, s -> !s.equals(axis(2)));
        assertThat(entries)
                .extracting(e -> List.of(e.row(), e.column()))
                .containsExactly(List.of(X, X), List.of(X, Y), List.of(Y, X), List.of(Y, Y));
        assertThat(entries.get(1).value()).isSameAs(entries.get(2).value());
    }

    private static double first(String text, double x) {
        return value(Sample.lower(text).get(0).derivative(X), new double[] {x, 0});
    }

    private static double second(String text, Slot a, Slot b, double x, double y) {
        return value(Sample.lower(text).get(0).derivative(a).derivative(b), new double[] {x, y});
    }

    private static double difference(ToDoubleFunction<double[]> f, double[] p, int axis) {
        double[] right = p.clone();
        double[] left = p.clone();
        right[axis] += 1e-6;
        left[axis] -= 1e-6;
        return (f.applyAsDouble(right) - f.applyAsDouble(left)) / 2e-6;
    }

    private static double value(Scalar f, double[] p) {
        return f.value(slot -> p[slot.component()]);
    }

    private static Slot axis(int i) {
        return Slot.of(Kind.POSITION, 0, i);
    }
}
