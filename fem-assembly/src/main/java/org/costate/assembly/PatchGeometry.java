package org.costate.assembly;

import org.costate.element.Basis;
import org.costate.element.Geometry;
import org.costate.element.Rule;
import org.costate.form.Slot;
import org.costate.linalg.Vectors;
import org.costate.space.Space;

/**
 * The geometry of a patch's cells, and of those beyond them, under one rule. Measures, normals and positions are always
 * the near side's.
 *
 * @param far the near one again if the patch has no far side
 */
record PatchGeometry(Space space, IntegrationPatch patch, Geometry near, Geometry far) {
    void load(IntegrationPatch.Batch batch) {
        near.load(batch.cells());
        if (patch.shape().far() != null) {
            far.load(batch.opposite());
        }
    }

    Rule rule() {
        return near.rule();
    }

    /** That of the cell from which a slot is read. */
    Geometry of(Slot slot) {
        return patch.isFar(space, slot) ? far : near;
    }

    Basis basis(Slot slot) {
        return of(slot).rule().basis(space.element(slot));
    }

    /** The value of h. */
    double[] cellSize() {
        IntegrationPatch.FarSide beyond = patch.shape().far();
        double[] size = near.longestEdge();
        return beyond == null || !beyond.symmetric()
                ? size
                : Vectors.plus(Vectors.scaled(0.5, size), 0.5, far.longestEdge());
    }
}
