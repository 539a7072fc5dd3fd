package org.costate.time.step;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.costate.nonlinear.RepeatedSolves;
import org.costate.time.control.ControlHistory;
import org.costate.time.term.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The LU of each step of one trajectory, for as many steps as there is memory. Every product with the Hessian solves with
 * the same matrices twice, and with their factors it needs no assembly and no iteration. All ranks decide alike.
 */
final class KeptFactors {
    /** What a product saves in a step, in substitutions: twice an assembly, and twice the iterations with another LU. */
    private static final double SAVING = 12;

    private final Map<Integer, List<RepeatedSolves>> byStep = new HashMap<>();
    private double bytes;
    private @Nullable ControlHistory owner;
    private int products;
    private int productsBefore;

    /** The memory that they may take on each rank. */
    void allow(double room) {
        bytes = room;
    }

    /** Notes the start of a product. The last trajectory's products tell how many to expect. */
    void countProduct(ControlHistory controls) {
        if (!controls.equals(owner)) {
            byStep.clear();
            owner = controls;
            productsBefore = products;
            products = 0;
        }
        products++;
    }

    /** The solves with a step's matrix and with its transpose, if they are kept. */
    Optional<List<RepeatedSolves>> find(Instant at) {
        return at.controls().equals(owner) ? Optional.ofNullable(byStep.get(at.step())) : Optional.empty();
    }

    /**
     * Makes and keeps them, if they fit and will pay.
     *
     * @param size the bytes of the factors and the matrix
     * @param setUp the cost of making the factors, in substitutions
     */
    Optional<List<RepeatedSolves>> keep(Instant at, double size, double setUp, Supplier<List<RepeatedSolves>> maker) {
        if (at.controls().equals(owner)
                && (byStep.size() + 1) * size <= bytes
                && SAVING * Math.max(products, productsBefore) >= setUp) {
            byStep.put(at.step(), maker.get());
        }
        return find(at);
    }
}
