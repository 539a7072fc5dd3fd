package org.costate.form;

import static org.costate.form.Scalar.ONE;
import static org.costate.form.Scalar.ZERO;

import java.util.Arrays;

/**
 * Builds nodes in a simple form: constants are folded, zeros and ones dropped, signs moved outwards, and the operands
 * of sums and products ordered. A product with zero is zero whatever the other factor, which is what finds zero blocks.
 */
final class Algebra {
    /** Whole powers up to this become products, which are faster, and polynomials for the quadrature. */
    private static final int LONGEST_PRODUCT = 32;

    private Algebra() {}

    static Scalar apply(Op op, Scalar... v) {
        if (op == Op.LOOKUP) {
            return lookup(v);
        }
        if (allConstant(v)) {
            double[] values = new double[v.length];
            for (int i = 0; i < v.length; i++) {
                values[i] = v[i].constant();
            }
            return Scalar.of(op.apply(values));
        }
        return switch (op) {
            case ADD -> add(v[0], v[1]);
            case SUBTRACT -> subtract(v[0], v[1]);
            case MULTIPLY -> multiply(v[0], v[1]);
            case DIVIDE -> divide(v[0], v[1]);
            case NEGATE -> negate(v[0]);
            case POWER -> power(v[0], v[1]);
            case IF_LESS, IF_EQUAL -> choose(op, v);
            default -> Scalar.node(op, v);
        };
    }

    private static Scalar lookup(Scalar[] v) {
        if (!allConstant(Arrays.copyOfRange(v, 1, v.length))) {
            return Scalar.node(Op.LOOKUP, v);
        }
        double[] operands = new double[v.length];
        Arrays.setAll(operands, i -> i == 0 ? 0 : v[i].constant());
        return Scalar.of(v[0].lookup().at(operands));
    }

    private static Scalar add(Scalar a, Scalar b) {
        if (a.isZero() || b.isZero()) {
            return a.isZero() ? b : a;
        }
        if (isNegation(b)) {
            return a.minus(first(b));
        }
        if (isNegation(a)) {
            return b.minus(first(a));
        }
        return a.equals(b) ? a.times(2) : ordered(Op.ADD, a, b);
    }

    private static Scalar subtract(Scalar a, Scalar b) {
        if (b.isConstant() || a.isZero() || isNegation(b)) {
            return a.plus(b.negated());
        }
        if (isNegation(a)) {
            return first(a).plus(b).negated();
        }
        return a.equals(b) ? ZERO : Scalar.node(Op.SUBTRACT, a, b);
    }

    private static Scalar multiply(Scalar a, Scalar b) {
        if (b.isConstant()) {
            return scale(b.constant(), a);
        }
        if (a.isConstant()) {
            return scale(a.constant(), b);
        }
        if (isNegation(a)) {
            return first(a).times(b).negated();
        }
        return isNegation(b) ? a.times(first(b)).negated() : ordered(Op.MULTIPLY, a, b);
    }

    private static Scalar scale(double factor, Scalar a) {
        if (factor == 0 || factor == 1) {
            return factor == 0 ? ZERO : a;
        }
        if (factor < 0) {
            return scale(-factor, a).negated();
        }
        if (isNegation(a)) {
            return scale(factor, first(a)).negated();
        }
        if (a.op() == Op.MULTIPLY && first(a).isConstant()) {
            return scale(factor * first(a).constant(), a.operands().get(1));
        }
        return Scalar.node(Op.MULTIPLY, Scalar.of(factor), a);
    }

    private static Scalar divide(Scalar a, Scalar b) {
        if (b.isConstant()) {
            return a.times(1 / b.constant());
        }
        if (isNegation(a)) {
            return first(a).over(b).negated();
        }
        return a.isZero() ? ZERO : Scalar.node(Op.DIVIDE, a, b);
    }

    private static Scalar negate(Scalar a) {
        return isNegation(a) ? first(a) : Scalar.node(Op.NEGATE, a);
    }

    private static Scalar power(Scalar base, Scalar exponent) {
        if (exponent.isConstant()) {
            double p = exponent.constant();
            if (p == Math.rint(p) && Math.abs(p) <= LONGEST_PRODUCT) {
                return p < 0 ? ONE.over(product(base, (int) -p)) : product(base, (int) p);
            }
            if (p == 0.5) {
                return apply(Op.SQRT, base);
            }
        }
        return Scalar.node(Op.POWER, base, exponent);
    }

    private static Scalar product(Scalar base, int count) {
        if (count == 0) {
            return ONE;
        }
        Scalar half = product(base, count / 2);
        return count % 2 == 0 ? half.times(half) : half.times(half).times(base);
    }

    private static Scalar choose(Op op, Scalar[] v) {
        if (allConstant(v[0], v[1])) {
            return apply(op, v[0], v[1], ONE, ZERO).isZero() ? v[3] : v[2];
        }
        return v[2].equals(v[3]) ? v[2] : Scalar.node(op, v);
    }

    private static Scalar ordered(Op op, Scalar a, Scalar b) {
        return a.outline() <= b.outline() ? Scalar.node(op, a, b) : Scalar.node(op, b, a);
    }

    private static boolean allConstant(Scalar... operands) {
        for (Scalar operand : operands) {
            if (!operand.isConstant()) {
                return false;
            }
        }
        return true;
    }

    private static boolean isNegation(Scalar a) {
        return a.op() == Op.NEGATE;
    }

    private static Scalar first(Scalar a) {
        return a.operands().get(0);
    }
}
