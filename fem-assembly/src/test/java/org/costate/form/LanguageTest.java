package org.costate.form;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.costate.form.Sample.source;

import java.util.Arrays;
import java.util.List;
import org.costate.element.Lagrange;
import org.costate.element.Real;
import org.costate.form.Slot.Kind;
import org.costate.input.InputException;
import org.costate.input.Place;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LanguageTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 - x - y + 2*x/y*6                        | 4
            -x^2 + 2^-1 + 2^y^x                        | 508.5
            +x - -y                                    | 5
            1.5e1 + .5 + 2. + 1E-1                     | 17.6
            cos(pi*x) + sin(pi/x)                      | 2
            sqrt(8*x) + exp(log(y)) + abs(-z)          | 12
            tanh(log(x))                               | 0.6
            min(x, y) + 10*max(x, y)                   | 32
            [where(x < 2, 1, 0), where(x <= 2, 1, 0), where(x > 2, 1, 0), where(x >= 2, 1, 0)] | 0 1 0 1
            where(y > x, [1, 2], [3, 4])               | 1 2
            where(1 < 0, 1/0, x)                       | 2
            [[1, x], [y, 4]][1, 0] + [[1, x], [y, 4]][0][1] | 5
            [[1, x], [y, 4]] * [1, z]                  | 11 23
            [[1, x], [y, 4]] * [[0, 1], [z, 0]]        | 10 1 20 3
            dot([1, z], [[1, x], [y, 4]])              | 16 22
            dot([x, y], [z, 1]) + dot(x, y)            | 19
            inner([[1, x], [y, 4]], [[0, 1], [z, 0]])  | 17
            outer([1, x], [y, z, 1])                   | 3 5 1 6 10 2
            cross([x, y, z], [1, 0, 7])                | 21 -9 -3
            cross([x, y], [1, z])                      | 7
            sym([[1, x], [y, 4]])                      | 1 2.5 2.5 4
            transpose([[1, x, y], [z, 4, 6]])          | 1 5 2 4 3 6
            tr(x*I) + det([[y]])                       | 9
            det([[x, 1, 0], [4, y, 7], [1, 2, z]])     | -11
            inv([[1, x], [y, 4]])                      | -2 1 1.5 -0.5
            inv([[x, 1, 0], [4, y, 7], [1, 2, z]]) * [[x, 1, 0], [4, y, 7], [1, 2, z]] | 1 0 0 0 1 0 0 0 1
            [x, y]/2 - 2*[1, 1]                        | -1 -0.5
            grad([x*y, z^2])                           | 3 2 0 0 0 10
            div([x*y, y^2, x*z]) + div(grad(x^3))      | 23
            div(outer([1, y], [x, y, z]))              | 3 12
            curl([y*z, x^2, x*y^2])                    | 12 -6 -1
            grad(h*x)[1]                               | 0
            """)
    void hasTheValueWorkedOutByArithmetic(String text, String expected) {
        assertThat(at235(Sample.lower(text)))
                .containsExactly(
                        Arrays.stream(expected.split(" "))
                                .mapToDouble(Double::parseDouble)
                                .toArray(),
                        within(1e-13));
    }

    @Test
    void curlInThePlaneSwapsScalarsAndVectors() {
        Scope plane = new Scope(2, false);
        assertThat(at235(plane.tensor(source("curl([y^2, x^3])")))).containsExactly(6);
        assertThat(at235(plane.tensor(source("curl(x*y^2)")))).containsExactly(12, -9);
    }

    @Test
    void derivativesOfFieldsAreSlots() {
        Scope scope = fields();
        assertThat(scope.tensor(source("grad(u)[0, 1]")).get(0).slot())
                .isEqualTo(new Slot(Kind.STATE, 0, 0, 1, Slot.NONE, 0, Slot.Side.ANY));
        assertThat(scope.tensor(source("grad(grad(p))[1, 0]")).get(0).slot())
                .isEqualTo(new Slot(Kind.STATE, 1, 0, 0, 1, 0, Slot.Side.ANY));
        assertThat(scope.tensor(source("dtt(grad(p))"))).isEqualTo(scope.tensor(source("grad(dt(dt(p)))")));
        assertThat(scope.tensor(source("dt(a*p^2 + t)"))).isEqualTo(scope.tensor(source("a*(2*(p*dt(p))) + 1")));
        assertThat(scope.tensor(source("grad(a*t)")).entries()).containsOnly(Scalar.ZERO);
    }

    @Test
    void integralsAreScaledAndGatheredByMeasure() {
        Form form = fields().form(
                        source("-2*(x*dx + y*ds(top, 'a b', 7))/4 + dx*y + 0*ds + x*(dx + ds(7, top, \"a b\")) + a^2"),
                        "it");
        assertThat(form.integrals())
                .extracting(Integral::measure)
                .containsExactly(
                        Measure.of(Measure.Kind.CELLS, List.of()),
                        Measure.of(Measure.Kind.BOUNDARY, List.of("7", "a b", "top")));
        assertThat(form.integrals())
                .extracting(i -> at235(Tensor.of(i.integrand()))[0])
                .containsExactly(4.0, 0.5);
        assertThat(form.term().value(slot -> 3)).isEqualTo(9);
    }

    @Test
    void anOutputIsAnyFunctionOfIntegralsAndProbes() {
        Scope scope = fields();
        scope.formula(source("at(p, [9, 9]) * (x*dx)"), "another");
        Formula formula = scope.formula(source("at(u, [0.5, 1/4])[1] + sqrt(p^2*dx)/(1*ds) - a"), "it");
        assertThat(formula.integrals())
                .extracting(i -> i.measure().kind())
                .containsExactly(Measure.Kind.POINT, Measure.Kind.CELLS, Measure.Kind.BOUNDARY);
        assertThat(formula.integrals().get(0).measure().coordinates()).containsExactly(0.5, 0.25);
        assertThat(formula.integrals().get(0).integrand().slot()).isEqualTo(Slot.of(Kind.STATE, 0, 1));
        double[] parts = {100, 36, 2};
        assertThat(formula.result().value(slot -> slot.is(Kind.RESULT) ? parts[slot.component()] : 20))
                .isEqualTo(83);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            p**2                | 2  | write "^" for a power
            2p                  | 2  | a product needs "*"
            p(x + 1)            | 1  | "p" is no function
            (p + 1              | 1  | this "(" is never closed
            p + 1)              | 6  | closes nothing
            [1, 2)              | 6  | expected an operator or "]"
            p +                 | 4  | found the end of the expression
            ` `                 | 1  | the expression is empty
            0,5*p               | 2  | decimals with a point
            (1, 0)              | 1  | square brackets
            p*dx = 0            | 6  | subtract the right-hand side
            1 − p               | 3  | (U+2212): write "-"
            u.x                 | 2  | write a component as u[0]
            1e999               | 1  | too large
            p*ds(a-b)           | 7  | quote a name
            p*ds('a)            | 6  | never closed
            2*P                 | 3  | did you mean "p"? There are: u, p, q, a, x, y, t, pi, n, h, I, dx, ds
            ln(p)               | 1  | write log(a)
            2*e^x               | 3  | write exp(a)
            gard(p)             | 1  | did you mean "grad"?
            grad*p              | 1  | is a function
            z                   | 1  | a mesh in 2D has no coordinate z
            min(p)              | 1  | min takes 2 arguments, but has 1
            u + p               | 3  | a vector of 2 and a scalar
            u - [1, 2, 3]       | 3  | a vector of 2 and a vector of 3
            u*u                 | 2  | use dot(a, b)
            I*[1, 2, 3]         | 2  | a 2x2 matrix and a vector of 3
            dot(u, p)           | 1  | a vector of 2 and a scalar
            inner(u, I)         | 1  | a vector of 2 and a 2x2 matrix
            outer(p, u)         | 1  | outer needs two vectors
            cross([1], [2])     | 1  | two vectors of 2 or of 3
            u^2                 | 2  | must be a scalar, but is a vector of 2
            p/u                 | 2  | a divisor must be a scalar
            sin(u)              | 1  | an argument of sin must be a scalar
            tr(u)               | 1  | tr needs a square matrix
            transpose(u)        | 1  | transpose needs a matrix
            det(outer([1, 2, 3, 4], [1, 2, 3, 4])) | 1 | at most 3x3
            [u, p]              | 1  | entries of one shape
            [I, I]              | 1  | scalars or vectors
            [[1,2,3,4,5,6,7]]   | 1  | more than 6 rows
            u[2]                | 2  | from 0 to 1
            u[x]                | 2  | from 0 to 1
            x[0]                | 2  | a scalar has no components
            grad(I)             | 1  | grad needs a scalar or a vector
            div(p)              | 1  | div needs a vector of 2
            curl(I)             | 1  | curl needs a vector of 2
            grad(n)             | 1  | n has no derivative
            grad(div(grad(p)))  | 1  | no third derivative
            dt(dtt(p))          | 1  | no third time derivative
            dt(q)               | 1  | a test function has no time derivative
            dt(p*dx)            | 1  | dt cannot be taken of an integral
            p < 1               | 3  | only as the first argument of where
            where(p, 1, 0)      | 1  | must compare
            where(0<p<1, 1, 0)  | 10 | cannot be chained
            where(p<1, u, 0)    | 1  | a vector of 2 and a scalar
            u*dx                | 2  | an integrand must be a scalar
            x + p*dx            | 3  | a term that has no measure
            (p*dx + 1)*x        | 11 | a term that has no measure
            p*dx/1*dx           | 7  | put each in brackets
            (p - at(p, [0, 0]))*dx | 20 | cannot stand inside an integral
            p/dx                | 2  | a measure is no divisor
            dot(u, n)*dx        | 10 | needs ds and not dx
            at(p, [1, 2, 3])    | 1  | a point with 2 coordinates
            at(p, [x, 2])       | 1  | numbers and parameters
            at(n, [1, 2])       | 1  | cannot hold
            final(p)            | 1  | final needs an integral
            p/0*dx              | 1  | infinite or no number
            sqrt(-1)            | 1  | infinite or no number
            2*p                 | 1  | the state "p" outside any integral
            """)
    void namesTheMistakeAndItsColumn(String text, int column, String reason) {
        assertThatThrownBy(() -> fields().formula(source(text), "it"))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("case.toml:1:" + column + ": ")
                .hasMessageContaining(reason);
    }

    @Test
    void aMistakeInALaterLineHasThatLine() {
        Source text = new Source("p*dx\r\n  + w*dx", new Place("case.toml", 7, 9));
        assertThatThrownBy(() -> fields().form(text, "it")).hasMessageStartingWith("case.toml:8:5: unknown name \"w\"");
    }

    private static Scope fields() {
        Scope scope = new Scope(2, true);
        scope.declare(source("u"), Kind.STATE, 0, new Lagrange(2), true);
        scope.declare(source("p"), Kind.STATE, 1, new Lagrange(1), false);
        scope.declare(source("q"), Kind.TEST, 1, new Lagrange(1), false);
        scope.declare(source("a"), Kind.CONTROL, 0, Real.ELEMENT, false);
        return scope;
    }

    private static double[] at235(Tensor tensor) {
        double[] point = {2, 3, 5};
        return tensor.entries().stream()
                .mapToDouble(entry -> entry.value(slot -> point[slot.component()]))
                .toArray();
    }
}
