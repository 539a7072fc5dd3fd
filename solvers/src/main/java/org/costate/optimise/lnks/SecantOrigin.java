package org.costate.optimise.lnks;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.costate.linalg.Vectors;
import org.costate.linalg.krylov.Columns;
import org.costate.optimise.kkt.KktPoint;

/**
 * Where the last quasi-Newton step began, for the next L-BFGS pair.
 *
 * @param gradient the reduced gradient of the objective alone
 * @param normals those of the constraints
 */
record SecantOrigin(double[] control, double[] gradient, List<double[]> normals) {
    private static final String CONTROL = "origin_control";
    private static final String GRADIENT = "origin_gradient";
    private static final String NORMAL = "origin_normal_";

    /** From the reduced gradient of the Lagrangian. */
    static SecantOrigin at(KktPoint point, double[] gradient, List<double[]> normals) {
        double[] own = gradient.clone();
        Columns.add(own, -1, normals, point.constraintMultipliers());
        return new SecantOrigin(point.controls().values(), own, normals);
    }

    static Optional<SecantOrigin> from(Map<String, double[]> extras) {
        List<double[]> normals = new ArrayList<>();
        while (extras.containsKey(NORMAL + normals.size())) {
            normals.add(extras.get(NORMAL + normals.size()));
        }
        double[] control = extras.get(CONTROL);
        double[] gradient = extras.get(GRADIENT);
        return control == null || gradient == null
                ? Optional.empty()
                : Optional.of(new SecantOrigin(control, gradient, normals));
    }

    Map<String, double[]> extras() {
        Map<String, double[]> extras = new HashMap<>(Map.of(CONTROL, control, GRADIENT, gradient));
        for (int k = 0; k < normals.size(); k++) {
            extras.put(NORMAL + k, normals.get(k));
        }
        return extras;
    }

    /** The change of the Lagrangian's reduced gradient since here, at the present constraint multipliers. */
    double[] changeTo(KktPoint point, double[] reached) {
        double[] change = Vectors.plus(reached, -1, gradient);
        Columns.add(change, -1, normals, point.constraintMultipliers());
        return change;
    }
}
