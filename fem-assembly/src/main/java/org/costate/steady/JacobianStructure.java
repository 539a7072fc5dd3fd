package org.costate.steady;

import java.util.Arrays;
import java.util.List;
import org.costate.assembly.Bilinear;
import org.costate.assembly.Domains;
import org.costate.assembly.Lazy;
import org.costate.assembly.MassDiagonal;
import org.costate.assembly.MatrixAssembler;
import org.costate.form.Field;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.krylov.Definite;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.model.Model;
import org.costate.precond.Preconditioner;
import org.costate.precond.PreconditionerKind;
import org.costate.precond.multilevel.StatePreconditioner;
import org.costate.precond.multilevel.Structure;
import org.costate.space.Numbering;
import org.costate.space.Space;
import org.costate.space.Structures;
import org.costate.space.Unknowns;
import org.costate.team.Settings;

/** Reads the structure of the equations from their form, and makes approximate inverses of their Jacobian with it. */
final class JacobianStructure {
    private final MatrixBlock jacobian;
    private final Lazy<double[]> stateMass;
    private final Lazy<StatePreconditioner> preconditioner;
    private final Lazy<Preconditioner> ofConstantJacobian;

    JacobianStructure(
            Domains domains, Unknowns unknowns, MatrixBlock jacobian, List<FloatingMode> modes, Settings settings) {
        this.jacobian = jacobian;
        Space space = unknowns.space();
        Numbering states = unknowns.states();
        List<Field> fields =
                space.model().states().stream().map(Model.State::field).toList();
        stateMass = new Lazy<>(() -> {
            double[][] nodal = space.stateZeros();
            fields.stream()
                    .filter(field -> !isMultiplier(field))
                    .forEach(field -> MassDiagonal.add(domains, field, nodal[field.index()]));
            return states.sum(nodal);
        });
        preconditioner = new Lazy<>(() -> {
            List<Structure.Field> traits = fields.stream()
                    .map(field -> new Structure.Field(
                            isMultiplier(field),
                            modes.stream().anyMatch(mode -> mode.field().equals(field))))
                    .toList();
            Bilinear product = Bilinear.mass(
                    space, fields.stream().filter(this::isMultiplier).toList());
            DistributedMatrix mass = new MatrixAssembler(domains, product, states, states, List.of())
                    .assemble(space.values(new double[0][], 0));
            return StatePreconditioner.of(Structures.of(space, states, 0, traits), mass, settings);
        });
        ofConstantJacobian = new Lazy<>(() -> factor(
                jacobian.at(space.values(new double[0][], 0)),
                new double[states.layout().ownedEntries()]));
    }

    /** Collective. */
    double[] stateMass() {
        return stateMass.get();
    }

    /** Collective. Linear equations are factored once. */
    Preconditioner approximateInverse(DistributedMatrix matrix, double[] shift) {
        boolean shifted =
                matrix.pattern().rows().comm().any(Arrays.stream(shift).anyMatch(entry -> entry != 0));
        return !shifted && jacobian.isConstant() ? ofConstantJacobian.get() : factor(matrix, shift);
    }

    private Preconditioner factor(DistributedMatrix matrix, double[] shift) {
        LinearOperator inverse = preconditioner.get().factor(matrix, shift);
        return Preconditioner.fixed(
                inverse,
                inverse instanceof Definite ? PreconditionerKind.BLOCK_DIAGONAL : PreconditionerKind.MULTILEVEL);
    }

    /** Whether a state is absent from its own equation, like a pressure. */
    private boolean isMultiplier(Field field) {
        return jacobian.form()
                .entries()
                .noneMatch(entry -> entry.row().index() == field.index() && field.owns(entry.column()));
    }
}
