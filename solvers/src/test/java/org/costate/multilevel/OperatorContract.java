package org.costate.multilevel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.costate.exchange.Exchange;
import org.costate.operator.LinearOperator;
import org.costate.operator.Vectors;

/** What every operator owes its callers. */
public final class OperatorContract {
    private OperatorContract() {}

    /** It is linear and repeatable, has its exact transpose, leaves its argument alone and overwrites its result. */
    public static void check(Exchange exchange, LinearOperator operator, double[] x, double[] y) {
        double[] given = x.clone();
        double[] product = new double[y.length];
        Arrays.fill(product, Double.NaN);
        operator.apply(given, product);
        double[] transposed = new double[x.length];
        Arrays.fill(transposed, Double.NaN);
        operator.applyTranspose(y, transposed);
        double size = Vectors.norm(exchange, product) * Vectors.norm(exchange, y)
                + Vectors.norm(exchange, transposed) * Vectors.norm(exchange, x);
        assertThat(size).isFinite();
        assertThat(given).isEqualTo(x);
        assertThat(Vectors.dot(exchange, product, y))
                .isCloseTo(Vectors.dot(exchange, x, transposed), within(1e-12 * size));
        assertThat(operator.times(Vectors.scaled(-4, x))).containsExactly(Vectors.scaled(-4, product), within(0.0));
    }
}
