package org.costate.shape;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.costate.assembly.Discretisation;
import org.costate.constraint.Unknowns;
import org.costate.functional.MovedPoints;
import org.costate.input.InputException;
import org.costate.model.Model;
import org.costate.optimise.ControlSizes;
import org.costate.optimise.shape.ShapeSpace;
import org.costate.part.Part;
import org.costate.problem.ControlSpace;
import org.costate.problem.Iterate;
import org.costate.problem.ProblemDefinition;
import org.costate.space.MovedNodes;
import org.costate.space.Space;
import org.costate.team.Memory;
import org.costate.team.Worker;
import org.jspecify.annotations.Nullable;

/** The domain of a case with {@code [shape]}, on one rank's part. Every method is collective. */
public final class MovingDomain {
    /** One factorisation of the mesh's stiffness may take this part of a rank's share of the heap. */
    private static final double HEAP_SHARE = 0.05;

    /** The share of its first quality or volume at which a cell counts as lost. */
    private static final double COLLAPSED = 0.01;

    private final Unknowns unknowns;
    private final Space space;
    private final MovedNodes moved;
    private final @Nullable FreeBoundaries free;
    private @Nullable Placed last;

    /** Each result of an iterate asks for its part. Its controls never change, so their identity tells it. */
    private record Placed(double[] control, Part part) {}

    MovingDomain(Discretisation discretisation, Model.Shape shape, long mostBytes) {
        unknowns = discretisation.unknowns();
        space = unknowns.space();
        moved = new MovedNodes(space, shape);
        free = shape.table().displacement() == null
                ? new FreeBoundaries(unknowns, discretisation.problem().start().control().length, shape, mostBytes)
                : null;
        double[] control = free == null ? disturbed(discretisation.problem()) : free.anyMotion();
        new MotionCheck(space, shape, moved.displacement(nodal(control))).run();
        ProblemDefinition problem = discretisation.problem();
        DataCoverage.check(
                        space,
                        part(problem.controlSpace().project(problem.start().control())))
                .ifPresent(uncovered -> {
                    throw uncovered;
                });
        if (new Inversions(space)
                .occurAt(nodal(problem.controlSpace().project(problem.start().control())))) {
            throw new InputException(
                    shape.table().place(),
                    "with the controls at their initial values, the displacement inverts a cell");
        }
    }

    /** Gives a worker the domain of its case if that moves, and refuses what cannot move with it. */
    public static void equip(Worker worker, Discretisation discretisation) {
        Model.Shape shape = discretisation.unknowns().space().model().shape();
        if (shape != null) {
            new MovingDomain(discretisation, shape, (long)
                            (HEAP_SHARE * worker.comm().heapShare()))
                    .handTo(worker);
        }
    }

    void handTo(Worker worker) {
        worker.keep(MovingDomain.class, this);
        if (free != null) {
            worker.keep(ShapeSpace.class, free);
        }
    }

    /** The part with its nodes where some controls put them. */
    public Part part(double[] control) {
        if (last == null || last.control() != control) {
            last = new Placed(control, moved.part(nodal(control)));
        }
        return last.part();
    }

    /** That of the worst cell: 1 if all are regular, 0 if one is flat, and negative if one is inverted. */
    public double quality(double[] control) {
        Part part = part(control);
        return shapes(part).quality(part.cells().coordinates());
    }

    /** Whether a cell is nearly flat, or has nearly vanished. */
    public boolean hasCollapsed(double[] control) {
        ShapeSpace.Deformation whole = deformation(part(control));
        return Math.min(whole.qualityRatio(), whole.volumeRatio()) < COLLAPSED;
    }

    /** Why a shape is none, whatever the residuals. */
    public List<String> faults(double[] control) {
        Part part = part(control);
        Optional<InputException> uncovered = DataCoverage.check(space, part);
        if (uncovered.isPresent()) {
            return List.of("The shape has left its data: " + uncovered.get().reason()
                    + ". Give data that reach further, or keep the shape within them.");
        }
        double[] overlap = new Overlaps(space.comm(), space.part()).find(part);
        return overlap.length == 0
                ? List.of()
                : List.of("The boundary has passed through itself near "
                        + Arrays.stream(overlap)
                                .mapToObj(x -> String.format(Locale.ROOT, "%.4g", x))
                                .collect(Collectors.joining(", ", "[", "]"))
                        + ", so this is no shape. Keep its parts apart, as by a limit on the volume or the perimeter.");
    }

    /** What a user should know about a shape before trusting it. */
    public List<String> warnings(Iterate iterate) {
        List<String> warnings =
                new ArrayList<>(MovedPoints.of(space, unknowns.nodal(iterate.state(), iterate.control()))
                        .warnings());
        double ratio = deformation(part(iterate.control())).qualityRatio();
        if (ratio < MeshEnergies.FLATTENED) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "a cell has fallen to %.2g of its first quality, and %s. For more accuracy, mesh the domain of"
                            + " shape.msh again and start from there",
                    ratio,
                    free == null
                            ? "the mesh may not follow the displacement any further"
                            : "such cells hold the boundary back"));
        }
        if (free != null && free.freedom().hasJunctions()) {
            warnings.add(
                    "moving boundaries with different conditions meet. Their junction follows the mesh, and its place"
                            + " along the boundary is not optimised");
        }
        return warnings;
    }

    private ShapeSpace.Deformation deformation(Part part) {
        return shapes(part)
                .deformation(space.part().cells().coordinates(), part.cells().coordinates());
    }

    private CellShapes shapes(Part part) {
        return new CellShapes(space.comm(), part);
    }

    private double[][] nodal(double[] control) {
        return unknowns.nodal(new double[unknowns.states().layout().ownedEntries()], control);
    }

    /** Controls near the first guess and within the bounds, at which nothing stays by chance. */
    private double[] disturbed(ProblemDefinition problem) {
        ControlSpace controls = problem.controlSpace();
        double[] first = controls.project(problem.start().control());
        ControlSizes sizes = ControlSizes.recall(Memory.EMPTY, controls, first);
        return sizes.perturbed(controls, first);
    }
}
