package org.costate.functional;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.assembly.Domains;
import org.costate.model.Model;
import org.jspecify.annotations.Nullable;

/** A case's outputs. */
public final class Outputs {
    /** An output with where its integrals are taken, which is nowhere if a moved domain has lost one of its points. */
    public record Placed(Model.Output output, @Nullable Domains domains) {}

    private final Domains domains;

    public Outputs(Domains domains) {
        this.domains = domains;
    }

    /** Collective: in the case's order, for controls in nodal arrays. */
    public List<Placed> placed(double[][] nodal) {
        Map<String, Placed> moved = MovedPoints.of(domains.space(), nodal).outputs();
        return domains.space().model().outputs().stream()
                .map(output -> moved.getOrDefault(output.name(), new Placed(output, domains)))
                .toList();
    }

    /** Collective: those of a steady case, with the states and controls in nodal arrays. */
    public Map<String, Double> evaluate(double[][] nodal) {
        Map<String, Double> outputs = new LinkedHashMap<>();
        for (Placed placed : placed(nodal)) {
            Domains where = placed.domains;
            outputs.put(
                    placed.output.name(),
                    where == null
                            ? Double.NaN
                            : new Functional(where, placed.output.formula())
                                    .at(nodal, 0)
                                    .value());
        }
        return outputs;
    }
}
