package org.costate.form;

/** How large expressions may be. Real cases stay a hundred times below, and past these the refusal is quick. */
final class ExpressionLimits {
    /** Characters in one expression. */
    static final int LENGTH = 100_000;

    /** Brackets, calls, signs and powers inside one another. */
    static final int NESTING = 100;

    /** Entries of a vector, and rows or columns of a matrix: enough for Voigt's notation. */
    static final int EXTENT = 6;

    /** Distinct scalar operations in one expression, once its definitions are put in. */
    static final int OPERATIONS = 50_000;

    /** Scalar operations spent on expanding all the expressions of a case. */
    static final int WORK = 300_000;

    private long spent;

    void spend(int operations) {
        spent += operations;
        if (spent > WORK) {
            throw new Mistake("the case's expressions expand to more than " + WORK + " operations, which is the limit");
        }
    }
}
