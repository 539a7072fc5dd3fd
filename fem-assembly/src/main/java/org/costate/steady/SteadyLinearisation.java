package org.costate.steady;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.costate.assembly.Lazy;
import org.costate.linalg.Matrix;
import org.costate.linalg.sparse.DistributedMatrix;
import org.costate.precond.Preconditioner;
import org.costate.problem.AssembledJacobians;
import org.costate.problem.Gradient;
import org.costate.problem.Hessian;
import org.costate.problem.Linearisation;
import org.costate.problem.Regularisation;
import org.costate.space.NodalValues;

/** A steady problem at one point. Each part is assembled when first asked for, and kept. */
final class SteadyLinearisation implements Linearisation {
    private final SteadyProblem problem;
    private final double[] state;
    private final double[] control;
    private final Lazy<double[][]> nodal;
    private final Lazy<Double> objective;
    private final Lazy<Equations.Residual> residual;

    private final Lazy<double[]> constraintValues;
    private final Lazy<Gradient> objectiveGradient;
    private final List<Lazy<Gradient>> constraintGradients;
    private final Lazy<DistributedMatrix> stateJacobian;
    private final Lazy<DistributedMatrix> controlJacobian;

    private final Lazy<Regularisation> regularisation;

    SteadyLinearisation(SteadyProblem problem, double[] state, double[] control) {
        this(
                problem,
                state,
                control,
                new Lazy<>(() -> problem.unknowns.nodal(state, control)),
                problem.equations::residual);
    }

    /** At some other nodal values than the states', or with another residual than theirs. */
    SteadyLinearisation(
            SteadyProblem problem,
            double[] state,
            double[] control,
            Lazy<double[][]> nodal,
            Function<double[][], Equations.Residual> residualOf) {
        this.problem = problem;
        this.state = state;
        this.control = control;
        this.nodal = nodal;
        objective = new Lazy<>(() -> problem.objective.value(nodal.get()));
        residual = new Lazy<>(() -> residualOf.apply(nodal.get()));

        constraintValues = new Lazy<>(() -> problem.constraintForms.stream()
                .mapToDouble(form -> form.value(nodal.get()))
                .toArray());
        objectiveGradient = new Lazy<>(() -> problem.objective.gradient(nodal.get()));
        constraintGradients = problem.constraintForms.stream()
                .map(form -> new Lazy<>(() -> form.gradient(nodal.get())))
                .toList();
        stateJacobian = new Lazy<>(() -> problem.blocks.stateJacobian().at(values()));
        controlJacobian = new Lazy<>(() -> problem.blocks.controlJacobian().at(values()));

        regularisation = new Lazy<>(() ->
                problem.controls.regularisation(problem.blocks.regularisation().at(values())));
    }

    @Override
    public double[] state() {
        return state;
    }

    @Override
    public double[] control() {
        return control;
    }

    @Override
    public double objective() {
        return objective.get();
    }

    @Override
    public double[] residual() {
        return residual.get().values();
    }

    @Override
    public double[] residualMagnitudes() {
        return residual.get().magnitudes();
    }

    @Override
    public double[] constraintValues() {
        return constraintValues.get();
    }

    @Override
    public Gradient objectiveGradient() {
        return objectiveGradient.get();
    }

    @Override
    public Gradient constraintGradient(int constraint) {
        return constraintGradients.get(constraint).get();
    }

    @Override
    public Matrix stateJacobian() {
        return stateJacobian.get();
    }

    @Override
    public Matrix controlJacobian() {
        return controlJacobian.get();
    }

    @Override
    public Preconditioner statePreconditioner(double[] shift) {
        return problem.preconditioning.approximateInverse(stateJacobian.get(), shift);
    }

    @Override
    public Hessian hessian(double[] multiplier, double[] constraintMultipliers) {
        double[][] multipliers = problem.unknowns.states().spread(multiplier);
        double[] weights = constraintMultipliers.clone();
        NodalValues primal = values();
        return new AssembledHessian(problem.blocks, slot -> switch (slot.kind()) {
            case TEST -> multipliers[slot.index()];
            case WEIGHT -> new double[] {weights[slot.index() - 1]};
            default -> primal.of(slot);
        });
    }

    @Override
    public Regularisation regularisation() {
        return regularisation.get();
    }

    @Override
    public Optional<AssembledJacobians> assembled() {
        return Optional.of(new AssembledJacobians(
                stateJacobian.get(),
                controlJacobian.get(),
                problem.preconditioning.structure(),
                problem.controls.structure()));
    }

    private NodalValues values() {
        return problem.unknowns.space().values(nodal.get(), 0);
    }
}
