package org.costate.model;

import java.util.stream.IntStream;
import org.costate.form.Scalar;
import org.costate.problem.MisfitHessian;

/**
 * A table of readings, each of which adds weight · ρ((prediction - reading) / σ) to the objective. The methods take a
 * row and its prediction.
 *
 * @param predicted what a sensor reads, from the states, the controls and what is known
 */
public record Observations(Scalar predicted, double weight, Loss loss, CaseDefinition.Readings readings) {
    public double cost(int row, double prediction) {
        return weight * loss.value(misfit(row, prediction));
    }

    /** The derivative of the cost by the prediction. */
    public double slope(int row, double prediction) {
        double misfit = misfit(row, prediction);
        return weight * loss.weight(misfit) * misfit / sigma(row);
    }

    /** Its second derivative, or what stands for that. */
    public double curvature(int row, double prediction, MisfitHessian kind) {
        double misfit = misfit(row, prediction);
        return weight
                * (kind == MisfitHessian.REWEIGHTED ? loss.weight(misfit) : loss.curvature(misfit))
                / (sigma(row) * sigma(row));
    }

    /** The weighted square of the misfit, whatever the loss. */
    public double chiSquared(int row, double prediction) {
        return weight * Math.pow(misfit(row, prediction), 2);
    }

    /**
     * Likewise, but under a robust loss an outlier counts as a few readings at most. It is the term of Student's estimate
     * of the noise's size, whose mean is 1 where that size is right.
     */
    public double withoutOutliers(int row, double prediction) {
        Loss capped = loss.kind() == Loss.Kind.HUBER ? new Loss(Loss.Kind.STUDENT, Loss.Kind.STUDENT.usual()) : loss;
        return capped.weight(misfit(row, prediction)) * chiSquared(row, prediction);
    }

    /** The sum over all rows. */
    public double cost(double[] predictions) {
        return IntStream.range(0, predictions.length)
                .mapToDouble(row -> cost(row, predictions[row]))
                .sum();
    }

    /** The sum over all rows. */
    public double chiSquared(double[] predictions) {
        return IntStream.range(0, predictions.length)
                .mapToDouble(row -> chiSquared(row, predictions[row]))
                .sum();
    }

    public double sigma(int row) {
        return readings.sigmas().length == 0 ? 1 : readings.sigmas()[row];
    }

    Observations with(Scalar other) {
        return new Observations(other, weight, loss, readings);
    }

    private double misfit(int row, double prediction) {
        return (prediction - readings.values()[row]) / sigma(row);
    }
}
