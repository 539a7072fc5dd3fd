package org.costate.linalg;

/** An operator whose entries are known, so that it can tell how large the terms of a product are. */
public interface Matrix extends LinearOperator {
    /** |A|, entry by entry. An entry that is stored as a sum may count as the sum of its parts' magnitudes. */
    LinearOperator absolute();

    static Matrix of(LinearOperator action, LinearOperator absolute) {
        record Pair(LinearOperator action, LinearOperator absolute) implements Matrix, ForwardingOperator {}
        return new Pair(action, absolute);
    }

    @Override
    default Matrix transpose() {
        return of(LinearOperator.super.transpose(), absolute().transpose());
    }

    @Override
    default Matrix shifted(double[] diagonal) {
        return of(LinearOperator.super.shifted(diagonal), absolute().shifted(Vectors.absolute(diagonal)));
    }
}
