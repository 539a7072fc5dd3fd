package org.costate.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.form.Field;
import org.costate.form.Measure;
import org.costate.form.Partial;
import org.costate.form.Scalar;
import org.costate.form.Slot;
import org.costate.input.InputException;
import org.costate.model.Affine;
import org.costate.model.Model;

/**
 * Which Dirichlet table governs each node. A fixed value beats a control, and otherwise the later table wins. Where a
 * control is beaten it is no unknown, and takes the value that agrees with the fixed one.
 */
public final class DirichletNodes {
    /**
     * A table with its nodes in owned cells.
     *
     * @param all the nodes of its boundaries
     * @param governed those where it wins
     */
    public record Table(Model.Dirichlet source, BitSet all, BitSet governed) {}

    /** One term of a controlled table: a component of the state has these nodal coefficients times one of a control. */
    record Link(Table table, int component, Field control, int controlComponent, Scalar coefficient) {}

    private final Space space;
    private final List<Table> tables = new ArrayList<>();
    private final List<Link> links = new ArrayList<>();
    private final BitSet[] fixed;

    /** Collective. */
    public DirichletNodes(Space space) {
        this.space = space;
        fixed = space.fields().stream().map(field -> new BitSet()).toArray(BitSet[]::new);
        for (Model.Dirichlet source : space.model().dirichlet()) {
            BitSet nodes = new Support(space.part(), List.of(new Measure(true, source.on())))
                    .nodes(space.fields().get(source.state()).degree())
                    .get(0, space.nodeCount());
            tables.stream()
                    .filter(t -> t.source.state() == source.state() && t.source.isControlled() == source.isControlled())
                    .forEach(earlier -> earlier.governed.andNot(nodes));
            tables.add(new Table(source, nodes, (BitSet) nodes.clone()));
            if (!source.isControlled()) {
                fixed[source.state()].or(nodes);
            }
        }
        for (Table table : tables) {
            for (int c = 0; c < table.source.value().size(); c++) {
                for (Partial coupling : table.source.value().get(c).couplings()) {
                    Field control = space.model().field(coupling.slot());
                    links.add(new Link(table, c, control, coupling.slot().component(), coupling.value()));
                }
            }
        }
        for (Link link : links) {
            link.table.governed.andNot(fixed[link.table.source.state()]);
            if (link.control.degree() > 0) {
                requireSupport(link);
                fixed[space.index(link.control)].or(beaten(link));
            }
        }
    }

    public List<Table> tables() {
        return tables;
    }

    List<Link> links() {
        return links;
    }

    /** The nodes of a state or a control that have a fixed value. */
    BitSet fixed(int field) {
        return fixed[field];
    }

    /** The nodes of a state that follow controls. */
    BitSet controlled(int field) {
        BitSet nodes = new BitSet();
        links.stream()
                .filter(link -> link.table.source.state() == field)
                .forEach(link -> nodes.or(link.table.governed));
        return nodes;
    }

    /** The nodal arrays of all fields at a time, when every unknown is zero. */
    public double[][] values(double time) {
        double[][] nodal = space.zeros();
        for (Table table : tables) {
            write(table, table.governed, time, nodal[table.source.state()]);
        }
        links.stream().filter(link -> link.control.degree() > 0).forEach(link -> agree(link, time, nodal));
        for (Field field : space.fields()) {
            int f = space.index(field);
            if (field.kind() == Slot.Kind.CONTROL && !fixed[f].isEmpty()) {
                nodal[f] = space.interpolation(field.degree(), space.coarsening(field))
                        .apply(nodal[f], field.components());
            }
        }
        for (Link link : links) {
            int f = space.index(link.control);
            if (!fixed[f].isEmpty()) {
                double[] coefficients = coefficients(link, time);
                double[] state = nodal[link.table.source.state()];
                int width = link.table.source.value().size();
                link.table.governed.stream()
                        .forEach(node -> state[node * width + link.component] += coefficients[node]
                                * nodal[f][node * link.control.components() + link.controlComponent]);
            }
        }
        return nodal;
    }

    /** Collective: refuses a value such as 1/x at x = 0, which no solver could mend. */
    void requireFinite(double[][] nodal) {
        for (Table table : tables) {
            double[] values = nodal[table.source.state()];
            int width = table.source.value().size();
            double[] position = table.governed.stream()
                    .filter(node -> !Double.isFinite(Arrays.stream(values, node * width, (node + 1) * width)
                            .sum()))
                    .limit(1)
                    .boxed()
                    .flatMapToDouble(node -> IntStream.range(0, space.part().dimension())
                            .mapToDouble(axis -> space.part().coordinate(node, axis)))
                    .toArray();
            for (double[] found : space.comm().allGather(position)) {
                if (found.length > 0) {
                    throw new InputException(
                            table.source.place(),
                            "the Dirichlet value is not a finite number at " + Arrays.toString(found));
                }
            }
        }
    }

    /** By node. */
    double[] coefficients(Link link, double time) {
        double[] coefficients = new double[space.nodeCount()];
        NodalExpressions.write(
                space, List.of(link.coefficient), link.table.all, time, coefficients, link.table.source.place());
        return coefficients;
    }

    private void write(Table table, BitSet nodes, double time, double[] target) {
        List<Scalar> constants =
                table.source.value().stream().map(Affine::fixed).toList();
        NodalExpressions.write(space, constants, nodes, time, target, table.source.place());
    }

    /** Solves a link for the control at the nodes where it is beaten, unless other controls share in the value. */
    private void agree(Link link, double time, double[][] nodal) {
        List<Affine> value = link.table.source.value();
        BitSet beaten = beaten(link);
        if (beaten.isEmpty() || value.get(link.component).couplings().size() > 1) {
            return;
        }
        double[] state = nodal[link.table.source.state()];
        double[] offset = new double[state.length];
        write(link.table, beaten, time, offset);
        double[] coefficients = coefficients(link, time);
        beaten.stream().filter(node -> coefficients[node] != 0).forEach(node -> {
            int at = node * value.size() + link.component;
            nodal[space.index(link.control)][node * link.control.components() + link.controlComponent] =
                    (state[at] - offset[at]) / coefficients[node];
        });
    }

    private BitSet beaten(Link link) {
        BitSet nodes = (BitSet) link.table.all.clone();
        nodes.and(fixed[link.table.source.state()]);
        return nodes;
    }

    private void requireSupport(Link link) {
        BitSet outside = (BitSet) link.table.governed.clone();
        outside.andNot(
                space.support(link.control.slot(0)).nodes(space.part().cells().degree()));
        if (space.comm().any(!outside.isEmpty())) {
            throw new InputException(
                    link.table.source.place(),
                    "the control '" + link.control.name()
                            + "' does not live on all of this boundary: add it to the control's 'on'");
        }
    }
}
