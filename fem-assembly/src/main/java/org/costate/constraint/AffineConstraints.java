package org.costate.constraint;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.costate.form.Field;
import org.costate.input.InputException;
import org.costate.model.Model;
import org.costate.space.Numbering;
import org.costate.space.Space;

/**
 * How nodal values follow from the unknowns: u = P x + T d + g, after deal.II's class of this name. P is the {@link
 * Numbering} of the free states, with its periodic images and slip walls. T is a {@link ControlMap}. The rest, g, is the
 * Dirichlet data, and the first guess at nodes that no term touches. A Dirichlet value that is nonlinear in the controls
 * makes T depend on them.
 */
public final class AffineConstraints {
    private final Space space;
    private final Numbering states;
    private final Numbering controls;
    private final ControlMap controlMap;
    private final Map<Prescription, Model.Dirichlet> controlled = new LinkedHashMap<>();
    private final double[][] fixed;
    private final double time;

    /**
     * Collective.
     *
     * @param untouched the nodal arrays of the values that no term touches
     * @param time that of the Dirichlet values
     */
    AffineConstraints(
            Space space,
            DirichletNodes dirichlet,
            Numbering states,
            Numbering controls,
            double[][] untouched,
            double time) {
        this.space = space;
        this.states = states;
        this.controls = controls;
        this.time = time;
        fixed = untouched;
        controlMap = ControlMap.of(space, controls, Map.of(), fixed);
        for (DirichletNodes.Table table : dirichlet.tables()) {
            int f = table.source().state();
            int width = space.fields().get(f).width();
            Prescription prescription = dirichlet.prescription(table, node -> node * width);
            if (prescription.isControlled()) {
                controlled.put(prescription, table.source());
            } else {
                prescription.add(fixed, time, fixed[f]);
                requireFinite(prescription, table.source(), fixed);
            }
        }
        new OverruledControls(space, dirichlet).write(time, fixed);
        for (Field field : space.fields()) {
            if (space.coarsening(field) > 0) {
                fixed[space.index(field)] = space.fromCarriers(field).apply(fixed[space.index(field)], field.width());
            }
        }
    }

    /** From the control unknowns to the controls' own nodes. */
    public ControlMap controlMap() {
        return controlMap;
    }

    /** Collective: likewise, and to the states' nodes under Dirichlet controls, in a steady case. */
    public ControlMap steadyMap(double[][] nodal) {
        return controlled.isEmpty() ? controlMap : ControlMap.of(space, controls, controlled, nodal);
    }

    /** Collective: the nodal arrays of all fields. */
    public double[][] nodal(double[] state, double[] control) {
        double[][] nodal = Arrays.stream(fixed).map(double[]::clone).toArray(double[][]::new);
        states.addToNodes(states.layout().local(state), nodal);
        controlMap.addToNodes(control, nodal);
        controlled.keySet().forEach(p -> p.add(nodal, time, nodal[p.state().index()]));
        return nodal;
    }

    /** Collective: T δd as nodal arrays, at the given ones. */
    public double[][] change(double[][] nodal, double[] controlChange) {
        double[][] change = space.zeros();
        controlMap.addToNodes(controlChange, change);
        controlled
                .keySet()
                .forEach(p -> p.addChange(nodal, time, change, change[p.state().index()]));
        return change;
    }

    /** Collective: Tᵀ times the sum of all ranks' derivatives by nodal values. It adds to those of the controls. */
    public double[] pull(double[][] nodal, double[][] derivatives) {
        controlled
                .keySet()
                .forEach(p -> p.pull(nodal, time, derivatives[p.state().index()], derivatives));
        return controlMap.sum(derivatives);
    }

    /** Collective: refuses a controlled Dirichlet value that is not finite in these nodal arrays. */
    void requireFinite(double[][] nodal) {
        controlled.forEach((prescription, table) -> requireFinite(prescription, table, nodal));
    }

    /** A value such as 1/x at x = 0 is nothing that a solver could mend. */
    private void requireFinite(Prescription prescription, Model.Dirichlet table, double[][] nodal) {
        double[] values = nodal[table.state()];
        int width = prescription.state().width();
        double[] position = prescription.nodes().stream()
                .filter(node -> !Double.isFinite(Arrays.stream(values, node.node() * width, (node.node() + 1) * width)
                        .sum()))
                .map(Prescription.Node::position)
                .findFirst()
                .orElse(new double[0]);
        for (double[] found : space.comm().allGather(position)) {
            if (found.length > 0) {
                throw new InputException(
                        table.place(),
                        "the Dirichlet value is not a finite number at " + Arrays.toString(found)
                                + (prescription.isControlled() ? ", with the controls at their initial values" : ""));
            }
        }
    }
}
