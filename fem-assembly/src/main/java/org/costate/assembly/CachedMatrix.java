package org.costate.assembly;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.costate.form.Slot;
import org.costate.linalg.sparse.DistributedMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The matrix of a bilinear form, steady or in time. It is planned when first needed, assembled again only when something
 * in it has changed, and its plan is dropped if nothing can.
 *
 * @param <P> the kind of point
 */
public final class CachedMatrix<P extends Cached.Point> {
    /** Makes the finished matrix at a point from the plan. */
    public interface Assembly<P> {
        /** The slots are those whose values the plan needs. */
        DistributedMatrix at(P point, MatrixAssembler plan, List<Slot> slots);
    }

    private final Bilinear form;
    private final Cached<P, DistributedMatrix> matrix;
    private @Nullable MatrixAssembler plan;

    /** @param others further slots on which the finished matrix depends */
    public CachedMatrix(
            Bilinear form, List<Slot> others, Function<Bilinear, MatrixAssembler> planner, Assembly<P> assembly) {
        this.form = form;
        List<Slot> slots = form.slots();
        matrix = new Cached<>(Stream.concat(slots.stream(), others.stream()).toList(), point -> {
            MatrixAssembler planned = plan == null ? planner.apply(form) : plan;
            plan = isConstant() ? null : planned;
            return assembly.at(point, planned, slots);
        });
    }

    public Bilinear form() {
        return form;
    }

    /** The same on every rank. */
    public boolean isConstant() {
        return matrix.isConstant();
    }

    /** Collective. */
    public DistributedMatrix at(P point) {
        return matrix.get(point);
    }
}
