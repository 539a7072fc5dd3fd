package org.costate.form;

/** How large expressions may be. They leave room for a term in each of thousands of controls. */
final class ExpressionLimits {
    /** Characters in one expression. */
    static final int LENGTH = 1_000_000;

    /** Brackets, calls, signs and powers inside one another. */
    static final int NESTING = 100;

    /** Entries of a vector, which may be an array of controls. */
    static final int ENTRIES = 10_000;

    /** Rows or columns of a matrix: enough for Voigt's notation. */
    static final int EXTENT = 6;

    /** Distinct scalar operations in one expression, once its definitions are put in. */
    static final int OPERATIONS = 200_000;

    /** Scalar operations spent on expanding all the expressions of a case. */
    static final int WORK = 1_000_000;

    private long spent;

    void spend(long operations) {
        spent += operations;
        if (spent > WORK) {
            throw new Mistake("the case's expressions expand to more than " + WORK + " operations, which is the limit");
        }
    }
}
