package org.costate.assembly;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.costate.element.Lanes;
import org.costate.element.Real;
import org.costate.element.Samples;
import org.costate.form.Scalar;
import org.costate.form.SecondPartial;
import org.costate.form.Slot;
import org.costate.kernel.Kernel;
import org.costate.space.NodalValues;
import org.costate.space.Space;

/**
 * The element matrices of one integral on one patch, batch by batch. Element vectors are the matrices whose column is
 * the constant function, and plain integrals those whose row is too.
 */
final class ElementTensors {
    /** Stands for the function 1. */
    static final Slot CONSTANT = Slot.of(Slot.Kind.RESULT, 0, 0);

    /** A polynomial of a higher degree needs about all the points of the usual rules. */
    private static final int LOW_DEGREE = 2;

    /** One component of the row field against one of the column field. */
    record Block(Slot row, Slot column, Contraction[] terms, double[] sum) {
        /** An entry of the run that was last integrated. */
        double[] entry(int withinRun, int lanes) {
            double[] entry = terms[0].entry(withinRun);
            for (int t = 1; t < terms.length; t++) {
                Lanes.sum(entry, terms[t].entry(withinRun), sum, lanes);
                entry = sum;
            }
            return entry;
        }
    }

    /**
     * The blocks of one row field and one column field. A run is a row of an element matrix, or a whole vector.
     *
     * @param symmetric whether each element matrix is its own transpose
     */
    record Coupling(Block[] blocks, Contraction[] terms, boolean symmetric) {
        /** Computes the run that starts at entry {@code first}, leaving out its first {@code skipped} entries. */
        void integrate(int first, int skipped, int lanes) {
            for (Contraction term : terms) {
                term.integrate(first, skipped, lanes);
            }
        }
    }

    private final PatchGeometry geometry;
    private final Sampler sampler;
    private final IntegrationPatch.Batch[] batches;
    private final List<Coupling> couplings = new ArrayList<>();

    ElementTensors(Domains domains, IntegrationPatch patch, List<SecondPartial> entries) {
        Kernel kernel =
                Kernel.of(entries.stream().map(SecondPartial::value).distinct().toList());
        geometry = domains.geometry(patch, entries);
        sampler = new Sampler(kernel, geometry);
        batches = patch.batches();
        Map<Scalar, Integer> outputs = new HashMap<>();
        kernel.outputs().forEach(output -> outputs.put(output, outputs.size()));
        for (List<SecondPartial> fields : group(entries, e -> List.of(fieldOf(e.row()), fieldOf(e.column())))) {
            couplings.add(couple(domains, patch, fields, outputs));
        }
    }

    IntegrationPatch patch() {
        return geometry.patch();
    }

    IntegrationPatch.Batch[] batches() {
        return batches;
    }

    List<Coupling> couplings() {
        return couplings;
    }

    /** Makes the couplings ready to integrate a batch. */
    void load(IntegrationPatch.Batch batch, NodalValues values) {
        double[][][] outputs = sampler.evaluate(batch, values);
        for (Coupling coupling : couplings) {
            for (Contraction term : coupling.terms) {
                term.pullBack(outputs, batch.lanes());
            }
        }
    }

    private Coupling couple(
            Domains domains, IntegrationPatch patch, List<SecondPartial> entries, Map<Scalar, Integer> outputs) {
        Space space = domains.space();
        Slot row = entries.get(0).row();
        Slot column = entries.get(0).column();
        int run = geometry.basis(column.equals(CONSTANT) ? row : column).count();
        Map<Contraction.Term, Contraction> distinct = new LinkedHashMap<>();
        List<Block> blocks = new ArrayList<>();
        for (List<SecondPartial> block :
                group(entries, e -> List.of(e.row().component(), e.column().component()))) {
            List<Contraction> terms = new ArrayList<>();
            for (List<SecondPartial> like :
                    group(block, e -> List.of(e.row().spaceOrder(), e.column().spaceOrder()))) {
                Contraction.Term term = new Contraction.Term(
                        factor(row),
                        factor(column),
                        samples(domains, patch, like),
                        like.stream()
                                .map(e -> new Contraction.Product(
                                        space.derivative(e.row()),
                                        space.derivative(e.column()),
                                        outputs.getOrDefault(e.value(), 0)))
                                .toList());
                terms.add(distinct.computeIfAbsent(term, key -> new Contraction(key, geometry.near(), run)));
            }
            blocks.add(new Block(
                    Sampler.valueOf(block.get(0).row()),
                    Sampler.valueOf(block.get(0).column()),
                    terms.toArray(Contraction[]::new),
                    new double[Lanes.COUNT]));
        }
        return new Coupling(
                blocks.toArray(Block[]::new),
                distinct.values().toArray(Contraction[]::new),
                isSymmetric(space, entries));
    }

    /** A matrix has so many entries that it pays to take a coefficient of low degree at fewer points than the rule has. */
    private Samples samples(Domains domains, IntegrationPatch patch, List<SecondPartial> entries) {
        int degree = entries.stream()
                .mapToInt(e -> domains.degree(patch, e.value()))
                .max()
                .orElseThrow();
        boolean matrix = !entries.get(0).column().equals(CONSTANT);
        boolean total = patch.shape().type().isSimplex() && patch.shape().far() == null;
        return degree == 0 || (matrix && total && degree <= LOW_DEGREE)
                ? geometry.rule().samplesFor(degree)
                : geometry.rule().everywhere();
    }

    private Contraction.Factor factor(Slot slot) {
        return new Contraction.Factor(geometry.basis(slot), geometry.of(slot));
    }

    /** A test function counts as its state here, since both have the same basis. */
    private static boolean isSymmetric(Space space, List<SecondPartial> entries) {
        SecondPartial any = entries.get(0);
        if (any.column().equals(CONSTANT)
                || !space.model().field(any.row()).equals(space.model().field(any.column()))) {
            return false;
        }
        Set<List<Object>> plain = new HashSet<>();
        Set<List<Object>> mirrored = new HashSet<>();
        for (SecondPartial entry : entries) {
            Slot row = entry.row().as(Slot.Kind.STATE).withTimeOrder(0);
            Slot column = entry.column().as(Slot.Kind.STATE).withTimeOrder(0);
            plain.add(List.of(row, column, entry.value()));
            mirrored.add(List.of(column, row, entry.value()));
        }
        return plain.size() == entries.size() && plain.equals(mirrored);
    }

    /** Each real number of an array is a field of its own here, since it has a point of its own. */
    private Slot fieldOf(Slot slot) {
        int component = geometry.space().element(slot) instanceof Real ? slot.component() : 0;
        return Slot.of(slot.kind(), slot.index(), component)
                .withTimeOrder(slot.timeOrder())
                .on(slot.side());
    }

    private static Collection<List<SecondPartial>> group(
            List<SecondPartial> entries, Function<SecondPartial, List<?>> key) {
        return entries.stream()
                .collect(groupingBy(key, LinkedHashMap::new, toList()))
                .values();
    }
}
