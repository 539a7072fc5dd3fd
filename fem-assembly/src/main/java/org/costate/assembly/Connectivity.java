package org.costate.assembly;

import java.util.Arrays;
import java.util.Objects;
import org.costate.element.Lanes;
import org.costate.form.Field;
import org.costate.form.Slot;
import org.costate.space.DofMap;
import org.costate.space.Numbering;
import org.costate.space.Space;
import org.costate.space.Support;

/** Moves one component of a field between its nodal array and the rows of a batch of cells. */
final class Connectivity {
    private final DofMap dofs;
    private final Support support;
    private final boolean real;
    private final boolean partial;
    private final boolean far;
    private final int side;
    private final int count;
    private final int width;
    private final int component;

    Connectivity(Space space, Slot slot, IntegrationPatch patch) {
        Field field = space.model().field(slot);
        real = field.isReal();
        dofs = real ? space.meshNodes() : space.dofs(field);
        support = space.support(field);
        partial = !support.isEverywhere();
        far = patch.isFar(space, slot);
        side = patch.side(far);
        count = field.element()
                .count(
                        far
                                ? Objects.requireNonNull(patch.shape().far()).type()
                                : patch.shape().type());
        width = field.width();
        component = slot.component();
    }

    /** The field's functions in a cell. */
    int count() {
        return count;
    }

    double[][] rows() {
        return Lanes.rows(count);
    }

    /** The node of a function in one cell of a batch, or -1 where the field does not live. */
    int node(IntegrationPatch.Batch batch, int lane, int k) {
        int cell = batch.on(far)[lane];
        return real ? component : partial && !support.covers(cell, side) ? -1 : dofs.node(cell, side, k);
    }

    /** The points of a numbering, cell by cell, for the field with this index. */
    int[] points(IntegrationPatch.Batch cells, Numbering numbering, int field) {
        int[] points = new int[cells.lanes() * count];
        for (int lane = 0; lane < cells.lanes(); lane++) {
            writePoints(cells, lane, numbering, field, points);
        }
        return points;
    }

    /** Whether a numbering has a point at any of a cell's nodes. */
    boolean reaches(IntegrationPatch.Batch cells, int lane, Numbering numbering, int field) {
        for (int k = 0; k < count; k++) {
            if (numbering.point(field, node(cells, lane, k)) >= 0) {
                return true;
            }
        }
        return false;
    }

    private void writePoints(IntegrationPatch.Batch cells, int lane, Numbering numbering, int field, int[] points) {
        for (int k = 0; k < count; k++) {
            points[lane * count + k] = numbering.point(field, node(cells, lane, k));
        }
    }

    void gather(IntegrationPatch.Batch batch, double[] nodal, double[][] rows) {
        for (int k = 0; k < count; k++) {
            double[] row = rows[k];
            if (real) {
                Arrays.fill(row, 0, batch.lanes(), nodal[component]);
            } else if (partial) {
                for (int l = 0; l < batch.lanes(); l++) {
                    int node = node(batch, l, k);
                    row[l] = node < 0 ? 0 : nodal[node * width + component];
                }
            } else {
                Lanes.gather(batch.on(far), dofs.table(), dofs.stride(), k, nodal, width, component, row);
            }
        }
    }

    void add(IntegrationPatch.Batch batch, int k, double[] row, double[] nodal) {
        if (!real && !partial) {
            Lanes.scatter(batch.on(far), dofs.table(), dofs.stride(), k, nodal, width, component, row);
            return;
        }
        for (int l = 0; l < batch.lanes(); l++) {
            int node = node(batch, l, k);
            if (node >= 0) {
                nodal[real ? node : node * width + component] += row[l];
            }
        }
    }
}
