package org.costate.form;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.costate.form.Sample.source;

import org.costate.input.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LimitsTest {
    @ParameterizedTest
    @CsvSource({"(,)", "sin(,)", "-,''", "1^,''", "[,][0]"})
    void nestingIsAllowedUpToTheLimit(String opening, String closing) {
        assertThat(Sample.lower(opening.repeat(99) + "x" + closing.repeat(99)).rank())
                .isZero();
        assertThatThrownBy(() -> Sample.lower(opening.repeat(10_000) + "x" + closing.repeat(10_000)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("nested more than 100 deep");
    }

    @Test
    void aLongSumIsNoNesting() {
        Scalar sum = Sample.lower("x*y" + "+x".repeat(10_000)).get(0);
        assertThat(sum.gradient(slot -> true).get(0).value().value(slot -> 1)).isEqualTo(10_001);
        assertThatThrownBy(() -> Sample.lower("x" + "+x".repeat(500_000))).hasMessageContaining("1000000 characters");
    }

    @Test
    void definitionsAreSharedAndNotCopied() {
        assertThat(chain("(@ + @)/2 + 1", 3000).tensor(source("a3000")).get(0).value(slot -> 5))
                .isEqualTo(3005);
        assertThat(chain("@ + @", 200).tensor(source("a200")).get(0).value(slot -> 1))
                .isEqualTo(0x1p200);
    }

    @Test
    void derivativesThatKeepGrowingAreRefused() {
        assertThatThrownBy(() -> chain("sin(grad(@*x)[0])*@", 100).tensor(source("a100")))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("expand to more than 1000000 operations");
    }

    @Test
    void oneExpressionHasALimitToo() {
        assertThatThrownBy(() -> chain("@^31", 27_000).tensor(source("a27000")))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("more than 200000 operations");
    }

    /** a0 = x, and each further name is the rule with @ for the one before. */
    private static Scope chain(String rule, int length) {
        Scope scope = new Scope(1, false);
        for (int i = length; i > 0; i--) {
            scope.define(source("a" + i), source(rule.replace("@", "a" + (i - 1))));
        }
        scope.define(source("a0"), source("x"));
        return scope;
    }
}
