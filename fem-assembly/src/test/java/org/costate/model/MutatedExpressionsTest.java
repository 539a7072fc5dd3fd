package org.costate.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** A quick, seeded run of the fuzzer's target. */
class MutatedExpressionsTest {
    /** One that is right for each of the target's places. */
    private static final List<String> VALID = List.of(
            "sqrt(dot(u, u)*dx)/(1*ds(top)) + at(curl(u), [0.5, k])",
            "final(p^a*dx) + where(p < 1, det(grad(u)), x)*ds + a^2",
            "(inner(sym(grad(u)), grad(v)) + dot(dt(u), v) - p*div(v) - a*q)*dx",
            "w + a*[x, t]",
            "tr(inv([[k, 1], [0, pi]]))",
            "u[1]",
            "outer(u, n)*I/h");

    @Property(tries = 300, seed = "1")
    void aDamagedExpressionIsAcceptedOrRefusedWithItsPlace(@ForAll long seed) {
        Random random = new Random(seed);
        int place = random.nextInt(VALID.size());
        int inThePlane = 3 * place + 1;
        StringBuilder text = new StringBuilder(VALID.get(place));
        assertThat(ExpressionFuzzer.isAccepted(inThePlane, text.toString())).isTrue();

        String donor = VALID.get(random.nextInt(VALID.size()));
        int from = random.nextInt(donor.length() - 2);
        int at = random.nextInt(text.length());
        text.replace(at, at + random.nextInt(3), donor.substring(from, from + random.nextInt(4)));
        assertThatCode(() -> ExpressionFuzzer.isAccepted(inThePlane, text.toString()))
                .as(text.toString())
                .doesNotThrowAnyException();
    }
}
