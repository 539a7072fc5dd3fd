package org.costate.form;

/** What a node of a scalar expression does with its operands a, b, c and d. */
public enum Op {
    CONSTANT,
    SLOT,
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    NEGATE,
    POWER,
    SQRT,
    EXP,
    LOG,
    SIN,
    COS,
    TANH,
    ABS,
    MIN,
    MAX,
    /** c if a &lt; b, and otherwise d. */
    IF_LESS,
    /** c if a = b, and otherwise d. */
    IF_EQUAL,
    /** Stands for a {@link Lookup}, and is no number. */
    DATA,
    /** The {@link #DATA} a at the point with the coordinates b, c and so on. */
    LOOKUP;

    double apply(double[] v) {
        return switch (this) {
            case CONSTANT, SLOT, DATA, LOOKUP -> throw new IllegalStateException(this + " is no function of numbers");
            case ADD -> v[0] + v[1];
            case SUBTRACT -> v[0] - v[1];
            case MULTIPLY -> v[0] * v[1];
            case DIVIDE -> v[0] / v[1];
            case NEGATE -> -v[0];
            case POWER -> Math.pow(v[0], v[1]);
            case SQRT -> Math.sqrt(v[0]);
            case EXP -> Math.exp(v[0]);
            case LOG -> Math.log(v[0]);
            case SIN -> Math.sin(v[0]);
            case COS -> Math.cos(v[0]);
            case TANH -> Math.tanh(v[0]);
            case ABS -> Math.abs(v[0]);
            case MIN -> Math.min(v[0], v[1]);
            case MAX -> Math.max(v[0], v[1]);
            case IF_LESS -> v[0] < v[1] ? v[2] : v[3];
            case IF_EQUAL -> v[0] == v[1] ? v[2] : v[3];
        };
    }
}
