package org.costate.steady;

import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.costate.assembly.Bilinear;
import org.costate.assembly.Domains;
import org.costate.assembly.Lazy;
import org.costate.assembly.MatrixAssembler;
import org.costate.assembly.Sensors;
import org.costate.form.Slot;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.space.NodalValues;
import org.costate.space.Numbering;
import org.jspecify.annotations.Nullable;

/** One block of the KKT matrix. It is planned when first needed, and assembled once if no iterate changes it. */
final class MatrixBlock {
    private final Lazy<Bilinear> form;
    private final Lazy<Boolean> constant;
    private final Supplier<MatrixAssembler> plan;
    private final UnaryOperator<DistributedMatrix> chainRule;
    private @Nullable MatrixAssembler assembler;
    private @Nullable DistributedMatrix kept;

    /**
     * Nothing is computed here.
     *
     * @param sensors whose misfits' Hessians belong to the block
     * @param chainRule takes the assembled matrix from driven nodes to controls
     */
    MatrixBlock(
            Domains domains,
            Supplier<Bilinear> source,
            Numbering rows,
            Numbering columns,
            List<Sensors> sensors,
            UnaryOperator<DistributedMatrix> chainRule) {
        this.chainRule = chainRule;
        form = new Lazy<>(source);
        constant = new Lazy<>(
                () -> form.get().entries().noneMatch(entry -> entry.value().dependsOn(MatrixBlock::varies)));
        plan = () -> new MatrixAssembler(
                domains,
                form.get(),
                rows,
                columns,
                sensors.stream().map(table -> table.hessian(rows, columns)).toList());
    }

    Bilinear form() {
        return form.get();
    }

    /** The same on every rank. */
    boolean isConstant() {
        return constant.get();
    }

    /** Collective. */
    DistributedMatrix at(NodalValues values) {
        if (kept != null) {
            return kept;
        }
        MatrixAssembler planned = assembler == null ? plan.get() : assembler;
        DistributedMatrix matrix = chainRule.apply(planned.assemble(values));
        if (isConstant()) {
            kept = matrix;
        } else {
            assembler = planned;
        }
        return matrix;
    }

    private static boolean varies(Slot slot) {
        return slot.isStateOrControl() || slot.is(Slot.Kind.TEST) || slot.is(Slot.Kind.WEIGHT);
    }
}
