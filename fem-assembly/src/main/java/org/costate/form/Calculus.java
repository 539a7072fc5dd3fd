package org.costate.form;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Derivatives in space and time, by the chain rule down to the slots.
 *
 * @param flat whether a slot has one value in each cell
 * @param rateOfControl the time derivative of a control's slot
 */
record Calculus(int dimension, Predicate<Slot> flat, Function<Slot, Scalar> rateOfControl, ExpressionLimits limits) {
    Tensor grad(Tensor a) {
        if (a.rank() == 2) {
            throw a.unfit("grad needs a scalar or a vector");
        }
        List<Tensor> d = partials(a);
        return a.rank() == 0
                ? Tensor.vector(dimension, j -> d.get(j).get(0))
                : Tensor.matrix(a.rows(), dimension, (i, j) -> d.get(j).get(i));
    }

    /** Of a matrix, row by row: ∂A_ij/∂x_j. */
    Tensor div(Tensor a) {
        if (a.rank() == 0 || a.columns() != dimension) {
            String need = "div needs a vector of " + dimension + " or a matrix with such rows";
            throw a.rank() == 0
                    ? new Mistake(need + ", but has a scalar; a field is a vector only with shape = \"vector\"")
                    : a.unfit(need);
        }
        List<Tensor> d = partials(a);
        return a.rank() == 1
                ? Tensor.of(Tensor.sum(dimension, j -> d.get(j).get(j)))
                : Tensor.vector(
                        a.rows(), i -> Tensor.sum(dimension, j -> d.get(j).get(i, j)));
    }

    Tensor curl(Tensor a) {
        if (dimension == 1) {
            throw new Mistake("curl needs a mesh of 2 or 3 dimensions");
        }
        if (dimension == 2 && a.rank() == 0) {
            Tensor g = grad(a);
            return Tensor.vector(2, i -> i == 0 ? g.get(1) : g.get(0).negated());
        }
        if (a.rank() != 1 || a.rows() != dimension) {
            throw a.unfit("curl needs a vector of " + dimension);
        }
        return Tensors.axial(Tensors.transpose(grad(a)));
    }

    Tensor dt(Tensor a) {
        for (Lookup lookup : Lookup.in(a.entries())) {
            if (lookup.isRate()) {
                throw new Mistake("the given field \"" + lookup.data().header().name()
                        + "\" is linear between its times, so it has no second time derivative. Give that in a column of"
                        + " its own");
            }
        }
        return differentiate(a, slot -> switch (slot.kind()) {
            case TIME -> Scalar.ONE;
            case TEST -> throw new Mistake("a test function has no time derivative");
            case RESULT -> throw new Mistake("dt cannot be taken of an integral or of at(...)");
            case STATE -> {
                if (DifferenceFormula.isLevel(slot)) {
                    throw new Mistake("with conservative = true, dt of a nonlinear expression has no time derivative;"
                            + " write dtt(...), which uses the chain rule");
                }
                if (slot.timeOrder() == 2) {
                    throw new Mistake("a state has no third time derivative");
                }
                yield Scalar.of(slot.withTimeOrder(slot.timeOrder() + 1));
            }
            case CONTROL -> rateOfControl.apply(slot);
            default -> Scalar.ZERO;
        });
    }

    private List<Tensor> partials(Tensor a) {
        return IntStream.range(0, dimension)
                .mapToObj(axis -> differentiate(a, slot -> along(slot, axis)))
                .toList();
    }

    private Scalar along(Slot slot, int axis) {
        if (flat.test(slot)) {
            return Scalar.ZERO;
        }
        if (slot.is(Slot.Kind.POSITION)) {
            return slot.component() == axis ? Scalar.ONE : Scalar.ZERO;
        }
        if (slot.is(Slot.Kind.NORMAL)) {
            throw new Mistake("the normal n has no derivative; differentiate first, as in grad(u)*n");
        }
        if (slot.spaceOrder() == 2) {
            throw new Mistake("a field has no third derivative in space");
        }
        return Scalar.of(slot.along(axis));
    }

    private Tensor differentiate(Tensor a, Function<Slot, Scalar> seed) {
        ExpressionGraph graph = new ExpressionGraph(a.entries());
        limits.spend(2L * graph.nodes().size());
        return new Tensor(a.shape(), Tangents.of(graph, seed));
    }
}
