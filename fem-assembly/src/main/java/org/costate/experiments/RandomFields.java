package org.costate.experiments;

import java.util.List;
import java.util.stream.IntStream;
import org.costate.assembly.ActiveNodes;
import org.costate.assembly.Domains;
import org.costate.assembly.MaternField;
import org.costate.constraint.Tabulation;
import org.costate.constraint.Unknowns;
import org.costate.form.Field;
import org.costate.model.Draws;
import org.costate.model.Experiments;
import org.costate.model.Law;
import org.costate.model.Model;
import org.costate.space.DofMap;
import org.costate.space.NodalColumn;
import org.costate.space.NodalTable;
import org.costate.space.NodeLookup;
import org.costate.space.Space;

/**
 * Draws the fields of {@code [random]} on one rank's part. Their white noise is keyed by the nodes' ids, so a sample is the
 * same on any partitioning. All is collective.
 */
final class RandomFields {
    private final Space space;
    private final Field field;
    private final Unknowns unknowns;
    private final Tabulation tabulation;
    private final List<MaternField> covariances;

    /** @param like the space of any experiment */
    RandomFields(Experiments experiments, Space like) {
        Model model =
                Model.of(like.model().source().linearFieldAlone(), like.part().dimension());
        space = new Space(model, like.part(), like.comm(), List.of());
        field = model.states().get(0).field();
        Domains domains = new Domains(space);
        unknowns = ActiveNodes.unknowns(domains, 0);
        tabulation = new Tabulation(unknowns, 0);
        covariances = experiments.fields().stream()
                .map(law -> MaternField.of(domains, field, unknowns.states(), law.length(), law.deviation()))
                .toList();
    }

    /** Gives the space of an experiment its fields. */
    void draw(Experiments experiments, int experiment, Space target) {
        for (int k = 0; k < covariances.size(); k++) {
            Draws noise = experiments.draws(experiments.fields().get(k).name()).split(experiment);
            DofMap dofs = space.dofs(field);
            double[] normals = space.zeros(field);
            space.nodes(field).stream()
                    .forEach(node -> normals[node] = Law.standardNormal(noise.uniform(dofs.id(node))));
            double[][] nodal = unknowns.states()
                    .spread(covariances.get(k).draw(unknowns.states().pick(new double[][] {normals})));
            target.setGiven(k, onNodesOf(target, tabulation.stateTable(nodal, nodal)));
        }
    }

    /** The target may reach cells of other ranks, which this space does not. */
    private double[] onNodesOf(Space target, NodalTable owned) {
        DofMap dofs = target.dofs(field.element());
        int[] nodes = dofs.nodes(target.mesh().reach()).stream().toArray();
        NodalColumn found = NodeLookup.fetch(
                        target.comm(),
                        owned,
                        IntStream.of(nodes).mapToLong(dofs::id).toArray())
                .get(0);
        double[] linear = new double[dofs.size()];
        IntStream.range(0, nodes.length).forEach(i -> linear[nodes[i]] = found.values()[i]);
        return target.interpolation(dofs, target.meshNodes(), 0).apply(linear, 1);
    }
}
