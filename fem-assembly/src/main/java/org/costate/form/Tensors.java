package org.costate.form;

import java.util.ArrayList;
import java.util.List;

/** Tensor algebra, entry by entry. */
final class Tensors {
    private Tensors() {}

    /** [a, b, ...]: a vector of scalars, or a matrix of rows. */
    static Tensor stack(List<Tensor> parts) {
        Tensor first = parts.get(0);
        if (first.rank() == 2) {
            throw first.unfit("[ ] needs scalars or vectors");
        }
        int most = first.rank() == 0 ? ExpressionLimits.ENTRIES : ExpressionLimits.EXTENT;
        if (parts.size() > most || first.entries().size() > most) {
            throw new Mistake("[ ] has more than " + most + (first.rank() == 0 ? " entries" : " rows or columns")
                    + ", which is the limit");
        }
        List<Scalar> entries = new ArrayList<>();
        for (Tensor part : parts) {
            if (!part.shape().equals(first.shape())) {
                throw first.mismatch("[ ] needs entries of one shape", part);
            }
            entries.addAll(part.entries());
        }
        return new Tensor(first.rank() == 0 ? List.of(parts.size()) : List.of(parts.size(), first.rows()), entries);
    }

    static Tensor index(Tensor a, Tensor index) {
        if (a.rank() == 0) {
            throw new Mistake("a scalar has no components to index (the coordinates are x, y and z)");
        }
        Scalar given = index.scalar("an index");
        double i = given.isConstant() ? given.constant() : -1;
        if (i != Math.rint(i) || i < 0 || i >= a.rows()) {
            throw new Mistake("an index into " + a.described() + " must be a whole number from 0 to " + (a.rows() - 1));
        }
        return a.rank() == 1 ? Tensor.of(a.get((int) i)) : Tensor.vector(a.columns(), j -> a.get((int) i, j));
    }

    static Tensor product(Tensor a, Tensor b) {
        if (a.rank() == 0 || b.rank() == 0) {
            return a.rank() == 0 ? b.map(a.get(0)::times) : a.map(b.get(0)::times);
        }
        if (a.rank() == 1) {
            throw new Mistake("\"*\" cannot multiply " + a.described() + " by " + b.described()
                    + "; use dot(a, b), outer(a, b) or cross(a, b)");
        }
        return contract("\"*\"", a, b);
    }

    static Tensor dot(Tensor a, Tensor b) {
        return a.rank() + b.rank() == 0 ? product(a, b) : contract("dot", a, b);
    }

    /** Sums over the last index of a and the first of b. */
    private static Tensor contract(String operation, Tensor a, Tensor b) {
        if (a.rank() == 0 || b.rank() == 0 || a.columns() != b.rows()) {
            throw a.mismatch(operation + " needs vectors or matrices whose inner sizes agree", b);
        }
        int inner = b.rows();
        int columns = b.entries().size() / inner;
        Tensor result = Tensor.matrix(
                a.entries().size() / inner,
                columns,
                (i, j) -> Tensor.sum(inner, k -> a.get(i * inner + k).times(b.get(k * columns + j))));
        List<Integer> shape = new ArrayList<>(a.shape().subList(0, a.rank() - 1));
        shape.addAll(b.shape().subList(1, b.rank()));
        return new Tensor(shape, result.entries());
    }

    static Tensor inner(Tensor a, Tensor b) {
        Tensor products = a.combine("inner", b, Scalar::times);
        return Tensor.of(Tensor.sum(products.entries().size(), products::get));
    }

    static Tensor outer(Tensor a, Tensor b) {
        if (a.rank() != 1 || b.rank() != 1) {
            throw a.mismatch("outer needs two vectors", b);
        }
        return Tensor.matrix(a.rows(), b.rows(), (i, j) -> a.get(i).times(b.get(j)));
    }

    static Tensor cross(Tensor a, Tensor b) {
        if (a.rank() != 1 || !a.shape().equals(b.shape()) || a.rows() < 2 || a.rows() > 3) {
            throw a.mismatch("cross needs two vectors of 2 or of 3", b);
        }
        return axial(outer(a, b));
    }

    /** ε_ijk A_jk, which in two dimensions is the scalar A_01 - A_10. */
    static Tensor axial(Tensor a) {
        if (a.rows() == 2) {
            return Tensor.of(a.get(0, 1).minus(a.get(1, 0)));
        }
        return Tensor.vector(3, i -> a.get((i + 1) % 3, (i + 2) % 3).minus(a.get((i + 2) % 3, (i + 1) % 3)));
    }

    static Tensor transpose(Tensor a) {
        if (a.rank() != 2) {
            throw a.unfit("transpose needs a matrix");
        }
        return Tensor.matrix(a.columns(), a.rows(), (i, j) -> a.get(j, i));
    }

    static Tensor symmetricPart(Tensor a) {
        int n = order("sym", a);
        return Tensor.matrix(n, n, (i, j) -> a.get(i, j).plus(a.get(j, i)).times(0.5));
    }

    static Tensor trace(Tensor a) {
        return Tensor.of(Tensor.sum(order("tr", a), i -> a.get(i, i)));
    }

    static Tensor determinant(Tensor a) {
        return Tensor.of(Tensor.sum(smallOrder("det", a), j -> a.get(0, j).times(cofactor(a, 0, j))));
    }

    static Tensor inverse(Tensor a) {
        int n = smallOrder("inv", a);
        Scalar reciprocal = Scalar.ONE.over(determinant(a).get(0));
        return Tensor.matrix(n, n, (i, j) -> cofactor(a, j, i).times(reciprocal));
    }

    private static Scalar cofactor(Tensor a, int i, int j) {
        if (a.rows() < 3) {
            return a.rows() == 1 ? Scalar.ONE : a.get(1 - i, 1 - j).times(i == j ? 1 : -1);
        }
        return a.get((i + 1) % 3, (j + 1) % 3)
                .times(a.get((i + 2) % 3, (j + 2) % 3))
                .minus(a.get((i + 1) % 3, (j + 2) % 3).times(a.get((i + 2) % 3, (j + 1) % 3)));
    }

    private static int smallOrder(String function, Tensor a) {
        if (order(function, a) > 3) {
            throw a.unfit(function + " needs a matrix of at most 3x3");
        }
        return a.rows();
    }

    private static int order(String function, Tensor a) {
        if (a.rank() != 2 || a.rows() != a.columns()) {
            throw a.unfit(function + " needs a square matrix");
        }
        return a.rows();
    }
}
