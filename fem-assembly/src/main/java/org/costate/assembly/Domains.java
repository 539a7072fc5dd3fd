package org.costate.assembly;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.costate.element.FiniteElement;
import org.costate.element.Geometry;
import org.costate.element.Rule;
import org.costate.form.Field;
import org.costate.form.Integral;
import org.costate.form.Measure;
import org.costate.form.Scalar;
import org.costate.form.SecondPartial;
import org.costate.form.Slot;
import org.costate.model.Model;
import org.costate.space.Space;

/** Where a space's integrals are taken, and by which rules. All the assemblers of a rank share one. */
public final class Domains {
    private final Space space;
    private final Map<Measure, List<IntegrationPatch>> patches = new HashMap<>();
    private final Map<List<Object>, List<Geometry>> geometries = new HashMap<>();
    private final List<String> notes = new ArrayList<>();

    /** Collective. Refuses a point outside the mesh, and an integral of a field where it has no values. */
    public Domains(Space space) {
        this.space = space;
        List<Model.Written> integrals = space.model().integrals();
        Map<Measure, Set<Field>> points = new LinkedHashMap<>();
        for (Model.Written written : integrals) {
            Measure measure = written.integral().measure();
            if (measure.is(Measure.Kind.POINT)) {
                points.computeIfAbsent(measure, key -> new HashSet<>())
                        .addAll(Locations.restricting(
                                space, written.integral().integrand().slots()));
            } else {
                patches.computeIfAbsent(measure, key -> Patches.of(space, key, written.text()));
            }
        }
        points.keySet().stream()
                .collect(Collectors.groupingBy(points::get, LinkedHashMap::new, Collectors.toList()))
                .forEach(this::locate);
        integrals.forEach(written -> TermSupport.requireStates(this, written));
        integrals.forEach(written -> requireControls(written.integral()));
    }

    public Space space() {
        return space;
    }

    /** Of points that were moved onto the mesh. */
    public List<String> notes() {
        return notes;
    }

    /** Interior facets and points must be among the model's own measures. */
    List<IntegrationPatch> patches(Measure measure) {
        return patches.computeIfAbsent(
                measure, key -> Patches.of(space, key, space.model().source().equations()));
    }

    /** With the case's rule, or a cheaper one where that is exact too. */
    PatchGeometry geometry(IntegrationPatch patch, List<SecondPartial> entries) {
        int most = space.model().source().mesh().quadrature();
        int needed = 0;
        for (int i = 0; i < entries.size() && needed < most; i++) {
            SecondPartial entry = entries.get(i);
            needed = Math.max(
                    needed, degree(patch, entry.value()) + degree(patch, entry.row()) + degree(patch, entry.column()));
        }
        int degree = patch.shape().point().isEmpty() && patch.shape().nodes() == null ? Math.min(needed, most) : 0;
        List<Geometry> sides =
                geometries.computeIfAbsent(List.of(patch.shape(), degree), key -> geometries(patch.shape(), degree));
        return new PatchGeometry(space, patch, sides.get(0), sides.get(sides.size() - 1));
    }

    /** The polynomial degree in the reference cell: in total on a simplex, and along each axis on a cube. */
    int degree(IntegrationPatch patch, Scalar value) {
        return patch.shape().affine() && patch.shape().nodes() == null
                ? value.degree(slot -> degree(patch, slot))
                : Scalar.NOT_POLYNOMIAL;
    }

    private int degree(IntegrationPatch patch, Slot slot) {
        IntegrationPatch.FarSide far = patch.shape().far();
        boolean simplex =
                patch.shape().type().isSimplex() && (far == null || far.type().isSimplex());
        return slot.is(Slot.Kind.POSITION)
                ? 1
                : Math.max(0, space.element(slot).degree() - (simplex ? slot.spaceOrder() : 0));
    }

    /** A control on a boundary has no values in cells. */
    private void requireControls(Integral integral) {
        for (Model.Control control : space.model().controls()) {
            Field field = control.field();
            if (integral.measure().is(Measure.Kind.CELLS)
                    && space.support(field).isSurface()
                    && integral.integrand().dependsOn(field::owns)) {
                throw space.model()
                        .declaration(field)
                        .error("the control '" + field.name()
                                + "' lives on a boundary, so it can be integrated over ds but not over dx");
            }
        }
    }

    private List<Geometry> geometries(IntegrationPatch.Shape shape, int degree) {
        FiniteElement nodes = shape.nodes();
        Rule rule = nodes != null
                ? Rule.atNodes(shape.type(), shape.side(), nodes)
                : shape.point().isEmpty()
                        ? Rule.of(shape.type(), shape.side(), degree)
                        : Rule.at(
                                shape.type(),
                                shape.side(),
                                shape.point().stream()
                                        .mapToDouble(Double::doubleValue)
                                        .toArray());
        IntegrationPatch.FarSide far = shape.far();
        Stream<Rule> rules = far == null
                ? Stream.of(rule)
                : Stream.of(
                        rule,
                        rule.seenFrom(
                                far.type(),
                                far.side(),
                                far.vertices().stream()
                                        .mapToInt(Integer::intValue)
                                        .toArray()));
        return rules.map(side -> new Geometry(space.part().cells(), side, space.geometryDegree(), shape.affine()))
                .toList();
    }

    /** Some points at which the same fields are read. */
    private void locate(Set<Field> fields, List<Measure> measures) {
        double[] coordinates = measures.stream()
                .flatMap(measure -> measure.coordinates().stream())
                .mapToDouble(Double::doubleValue)
                .toArray();
        Locations found = Locations.of(
                space,
                coordinates,
                fields,
                "point",
                i -> Objects.requireNonNull(measures.get(i).point()).place());
        notes.addAll(found.notes());
        measures.forEach(measure -> patches.put(measure, List.of()));
        for (int k = 0; k < found.indices().length; k++) {
            int cell = found.cells()[k];
            IntegrationPatch.Shape shape = new IntegrationPatch.Shape(
                    space.part().type(cell),
                    found.sides()[k],
                    false,
                    null,
                    Arrays.stream(found.reference(k)).boxed().toList(),
                    null);
            patches.put(
                    measures.get(found.indices()[k]),
                    List.of(new IntegrationPatch(shape, new int[] {cell}, new int[0])));
        }
    }
}
