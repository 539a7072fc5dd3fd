package org.costate.time;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.costate.assembly.Bilinear;
import org.costate.assembly.Lazy;
import org.costate.assembly.MatrixAssembler;
import org.costate.form.ExpressionGraph;
import org.costate.form.Form;
import org.costate.form.Integral;
import org.costate.form.Scalar;
import org.costate.form.SecondPartial;
import org.costate.form.Slot;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.space.NodalValues;
import org.costate.space.Numbering;
import org.costate.time.step.Frame;
import org.costate.time.term.Instant;
import org.costate.time.term.StateNodes;
import org.jspecify.annotations.Nullable;

/** The objective's second derivatives by the controls alone, as matrices. Every method is collective. */
final class ControlCost {
    private final StateNodes nodes;
    private final double end;
    private final Block stateless;
    private final Block withStates;

    ControlCost(StateNodes nodes, double end) {
        this.nodes = nodes;
        this.end = end;
        Form objective = nodes.space().model().objective();
        List<Integral> once = new ArrayList<>();
        List<Integral> others = new ArrayList<>();
        for (Integral integral : objective.integrals()) {
            double duration = integral.timing() == Integral.Timing.THROUGHOUT ? end : 1;
            (integral.timing() == Integral.Timing.ONCE ? once : others)
                    .add(integral.with(integral.integrand().times(duration)));
        }
        Predicate<Slot> control = slot -> slot.is(Slot.Kind.CONTROL);
        stateless = new Block(TotalVariation.hessian(new Form(once, objective.term())));
        withStates = new Block(Bilinear.of(new Form(others, Scalar.ZERO), control, control));
    }

    /** That of the terms without states. The lineage is the controls' nodal arrays, and those of earlier iterates. */
    DistributedMatrix stateless(List<double[][]> lineage) {
        return stateless.at(slot -> nodes.space()
                .values(lineage.get(Math.min(slot.timeOrder(), lineage.size() - 1)), end)
                .of(slot));
    }

    /** For preconditioning: adds that of the other terms, as if the last states had lasted throughout. */
    DistributedMatrix whole(DistributedMatrix ofStateless, Frame last, double[][] controls) {
        if (withStates.empty) {
            return ofStateless;
        }
        Instant at = new Instant(last.level(), end, new double[][] {last.states()}, controls);
        return ofStateless.plus(1, withStates.at(at.values(nodes, withStates.slots)));
    }

    /** It is assembled once if nothing changes it. */
    private final class Block {
        final List<Slot> slots;
        final boolean empty;
        private final Lazy<MatrixAssembler> assembler;
        private @Nullable DistributedMatrix constant;

        Block(Bilinear form) {
            slots = new ExpressionGraph(form.entries().map(SecondPartial::value).toList()).slots();
            empty = form.entries().findAny().isEmpty();
            Numbering constrainedDofs = nodes.unknowns().controlMap().constrainedDofs();
            assembler = new Lazy<>(
                    () -> new MatrixAssembler(nodes.domains(), form, constrainedDofs, constrainedDofs, List.of()));
        }

        DistributedMatrix at(NodalValues values) {
            if (constant != null) {
                return constant;
            }
            DistributedMatrix matrix =
                    nodes.unknowns().controlMap().onBothSides(assembler.get().assemble(values));
            constant = slots.stream().anyMatch(Slot::isStateOrControl) ? null : matrix;
            return matrix;
        }
    }
}
