package org.costate.assembly;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.costate.element.Geometry;
import org.costate.element.Quadrature;
import org.costate.element.Rule;
import org.costate.form.Form;
import org.costate.form.Formula;
import org.costate.form.Probe;
import org.costate.form.Scalar;
import org.costate.kernel.Kernel;
import org.costate.model.Model;
import org.costate.space.NodalValues;
import org.costate.space.Space;

/** A case's outputs: functions of integrals, of values at points and of scalar controls. */
public final class Outputs {
    private final Space space;
    /** This rank's share of each output's integrals and then of its probes. */
    private final List<ToDoubleFunction<NodalValues>> shares = new ArrayList<>();

    /** Collective. */
    public Outputs(Domains domains) {
        space = domains.space();
        List<Probe> probes = space.model().outputs().stream()
                .flatMap(output -> output.formula().probes().stream())
                .toList();
        double[] points = probes.stream()
                .flatMapToDouble(probe -> Arrays.stream(probe.point()))
                .toArray();
        Locations locations =
                Locations.of(space, points, "point", i -> probes.get(i).place());
        int next = 0;
        for (Model.Output output : space.model().outputs()) {
            output.formula()
                    .integrals()
                    .forEach(integral -> shares.add(
                            new ScalarAssembler(domains, new Form(List.of(integral), Scalar.ZERO))::assemble));
            for (Probe probe : output.formula().probes()) {
                int k = Arrays.binarySearch(locations.indices(), next++);
                shares.add(k < 0 ? values -> 0 : probe(probe.value(), locations.cells()[k], locations.reference(k)));
            }
        }
    }

    /** Collective. */
    public Map<String, Double> evaluate(NodalValues values) {
        double[] sums = space.comm()
                .sum(shares.stream()
                        .mapToDouble(share -> share.applyAsDouble(values))
                        .toArray());
        Map<String, Double> outputs = new LinkedHashMap<>();
        int first = 0;
        for (Model.Output output : space.model().outputs()) {
            Formula formula = output.formula();
            int middle = first + formula.integrals().size();
            int end = middle + formula.probes().size();
            outputs.put(
                    output.name(),
                    formula.value(
                            Arrays.copyOfRange(sums, first, middle),
                            Arrays.copyOfRange(sums, middle, end),
                            control -> values.of(space.model()
                                    .controls()
                                    .get(control)
                                    .field()
                                    .slot(0))[0]));
            first = end;
        }
        return outputs;
    }

    private ToDoubleFunction<NodalValues> probe(Scalar value, int cell, double[] reference) {
        Rule rule = new Rule(
                space.part().type(cell), Rule.INTERIOR, new Quadrature(new double[][] {reference}, new double[] {1}));
        Geometry geometry = new Geometry(space.part().cells(), rule, space.geometryDegree(), false);
        Sampler sampler = new Sampler(space, Kernel.of(List.of(value)), geometry);
        return values -> sampler.evaluate(new int[] {cell}, values)[0][0][0];
    }
}
