package org.costate.assembly;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.element.CellMap;
import org.costate.element.Geometry;
import org.costate.element.Rule;
import org.costate.form.Measure;
import org.costate.form.Scalar;
import org.costate.form.SecondPartial;
import org.costate.form.Slot;
import org.costate.mesh.CellType;
import org.costate.mesh.Facet;
import org.costate.part.Part;
import org.costate.space.Space;
import org.costate.space.Support;

/** Where a space's integrals are taken, and by which rules. All the assemblers of a rank share one. */
public final class Domains {
    private static final int SIDES = 7;

    private final Space space;
    private final Map<Measure, List<IntegrationPatch>> patches = new HashMap<>();
    private final Map<List<Object>, Geometry> geometries = new HashMap<>();

    public Domains(Space space) {
        this.space = space;
    }

    public Space space() {
        return space;
    }

    List<IntegrationPatch> patches(Measure measure) {
        return patches.computeIfAbsent(measure, this::divide);
    }

    /** With the case's rule, or a cheaper one where that is exact too. */
    Geometry geometry(IntegrationPatch patch, List<SecondPartial> entries) {
        int needed = 0;
        for (SecondPartial entry : entries) {
            needed = Math.max(
                    needed, degree(patch, entry.value()) + degree(patch, entry.row()) + degree(patch, entry.column()));
        }
        int degree = Math.min(needed, space.model().source().mesh().quadrature());
        return geometries.computeIfAbsent(
                List.of(patch.type(), patch.side(), patch.affine(), degree),
                key -> new Geometry(
                        space.part().cells(),
                        Rule.of(patch.type(), patch.side(), degree),
                        space.geometryDegree(),
                        patch.affine()));
    }

    /** The polynomial degree in the reference cell: in total on a simplex, and along each axis on a cube. */
    int degree(IntegrationPatch patch, Scalar value) {
        return patch.affine() ? value.degree(slot -> degree(patch, slot)) : Scalar.NOT_POLYNOMIAL;
    }

    private int degree(IntegrationPatch patch, Slot slot) {
        return slot.is(Slot.Kind.POSITION)
                ? 1
                : Math.max(0, space.degree(slot) - (patch.type().isSimplex() ? slot.spaceOrder() : 0));
    }

    private List<IntegrationPatch> divide(Measure measure) {
        Part part = space.part();
        CellMap map = new CellMap(part.cells(), space.geometryDegree());
        IntStream.Builder[] kinds = new IntStream.Builder[CellType.values().length * SIDES * 2];
        for (int member : Support.members(part, measure)) {
            int cell = measure.boundary() ? Facet.cell(member) : member;
            if (cell < part.ownedCellCount()) {
                int side = measure.boundary() ? Facet.side(member) : Rule.INTERIOR;
                int kind =
                        (part.cells().types()[cell] * SIDES + side - Rule.INTERIOR) * 2 + (map.isAffine(cell) ? 1 : 0);
                if (kinds[kind] == null) {
                    kinds[kind] = IntStream.builder();
                }
                kinds[kind].add(cell);
            }
        }
        List<IntegrationPatch> found = new ArrayList<>();
        for (int kind = 0; kind < kinds.length; kind++) {
            if (kinds[kind] != null) {
                int[] cells = kinds[kind].build().toArray();
                found.add(new IntegrationPatch(
                        part.type(cells[0]), kind / 2 % SIDES + Rule.INTERIOR, kind % 2 == 1, cells));
            }
        }
        return found;
    }
}
