package org.costate.assembly;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.costate.constraint.Unknowns;
import org.costate.linalg.LinearOperator;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.model.Model;
import org.costate.precond.multilevel.PositiveInverse;
import org.costate.precond.multilevel.Structure;
import org.costate.problem.ControlSpace;
import org.costate.problem.L1Cost;
import org.costate.problem.Regularisation;
import org.costate.space.Numbering;
import org.costate.space.Space;
import org.costate.space.Structures;

/** What an optimiser needs to know of the controls alone, with or without time. */
public final class ControlMatrices {
    private final ControlSpace controlSpace;
    private final Structure structure;
    private final Lazy<DistributedMatrix> mass;
    private final Priors priors;

    /** Collective. */
    public ControlMatrices(Domains domains, Unknowns unknowns) {
        Space space = unknowns.space();
        List<Model.Control> controls = space.model().controls();
        Numbering driven = unknowns.controlMap().driven();
        Bilinear product =
                Bilinear.mass(space, controls.stream().map(Model.Control::field).toList());
        Function<Bilinear, DistributedMatrix> assembler = form -> unknowns.controlMap()
                .onBothSides(new MatrixAssembler(domains, form, driven, driven, List.of())
                        .assemble(space.values(new double[0][], 0)));
        mass = new Lazy<>(() -> assembler.apply(product));
        boolean coarsened = controls.stream().anyMatch(control -> space.coarsening(control.field()) > 0);
        double[] diagonal = coarsened ? mass.get().diagonal() : massDiagonal(domains, unknowns);
        double[] lower = unknowns.interpolateControls(Model.Control::lower);
        double[] upper = unknowns.interpolateControls(Model.Control::upper);
        requireRoom(unknowns, lower, upper);
        controlSpace = new ControlSpace(
                unknowns.controls()
                        .fields(controls.stream().map(Model.Control::field).toList()),
                LinearOperator.symmetric(diagonal.length, (x, y) -> mass.get().apply(x, y)),
                diagonal,
                lower,
                upper,
                space.model().source().time() == null ? new L1Weights(domains, unknowns).steady() : L1Cost.NONE);
        structure = Structures.of(
                space,
                unknowns.controls(),
                space.model().states().size(),
                Collections.nCopies(controls.size(), new Structure.Field(false, false)));
        priors = new Priors(unknowns, assembler, structure);
    }

    public ControlSpace controlSpace() {
        return controlSpace;
    }

    /** Collective. */
    public DistributedMatrix mass() {
        return mass.get();
    }

    public Priors priors() {
        return priors;
    }

    public Structure structure() {
        return structure;
    }

    /** Collective: from the objective's second derivative by the controls, to which it adds the priors. */
    public Regularisation regularisation(DistributedMatrix matrix) {
        double[] diagonal = matrix.diagonal();
        return priors.addedTo(new Regularisation() {
            @Override
            public LinearOperator matrix() {
                return matrix;
            }

            @Override
            public double[] diagonal() {
                return diagonal;
            }

            @Override
            public LinearOperator inverse(double[] shift, boolean[] free) {
                return PositiveInverse.of(matrix, structure, shift, free);
            }
        });
    }

    /** Most methods need no more of the mass matrix than this. It is for controls whose unknowns are their own nodes. */
    private static double[] massDiagonal(Domains domains, Unknowns unknowns) {
        Space space = unknowns.space();
        double[][] nodal = space.zeros();
        for (Model.Control control : space.model().controls()) {
            double[] own = nodal[space.index(control.field())];
            if (control.field().isReal()) {
                Arrays.fill(own, space.comm().rank() == 0 ? 1 : 0);
            } else {
                MassDiagonal.add(domains, control.field(), own);
            }
        }
        return unknowns.controls().sum(nodal);
    }

    private static void requireRoom(Unknowns unknowns, double[] lower, double[] upper) {
        Space space = unknowns.space();
        for (Model.Control control : space.model().controls()) {
            if (space.comm()
                    .any(Arrays.stream(unknowns.controls().ownedEntries(control.field()))
                            .anyMatch(i -> !(lower[i] <= upper[i])))) {
                throw space.model()
                        .declaration(control.field())
                        .error("the lower bound of '" + control.field().name()
                                + "' is above the upper one at some nodes, or one of them is not a number there");
            }
        }
    }
}
