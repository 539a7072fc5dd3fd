package org.costate.functional;

import java.util.LinkedHashMap;
import java.util.Map;
import org.costate.assembly.Domains;
import org.costate.space.Space;

/** A case's outputs. */
public final class Outputs {
    private final Map<String, Functional> functionals = new LinkedHashMap<>();
    private final Space space;

    public Outputs(Domains domains) {
        space = domains.space();
        domains.space()
                .model()
                .outputs()
                .forEach(output -> functionals.put(output.name(), new Functional(domains, output.formula())));
    }

    /** Collective, with the states and controls in nodal arrays. */
    public Map<String, Double> evaluate(double[][] nodal, double time) {
        Map<String, Double> outputs = new LinkedHashMap<>();
        functionals.forEach((name, functional) ->
                outputs.put(name, functional.at(nodal, time).value()));
        outputs.putAll(MovedPoints.of(space, nodal, time).outputs());
        return outputs;
    }
}
