package org.costate.results;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.Stream;
import org.costate.comm.Communicator;
import org.costate.part.Part;
import org.costate.space.NodalColumn;
import org.costate.space.NodalTable;
import org.costate.space.NodeLookup;

/** A state or a control field of a stored iterate. */
public record StoredField(IterateFiles shelf, String name, int width) implements Serializable {
    /** Collective: its nodal array on a part of the run's mesh, which is zero where the field has no value. */
    public double[] read(RunDirectory directory, Part part, Communicator comm) {
        NodalTable rows = new NodalReader(
                        directory.iterate(shelf.iteration()), shelf.stored().iterate(), comm)
                .table(Stream.of(NodalColumn.Role.STATE, NodalColumn.Role.CONTROL)
                        .map(role -> new NodalColumn(role, name, "", width, new double[0]))
                        .toList());
        double[] nodal = new double[part.nodeCount() * width];
        for (NodalColumn column : NodeLookup.fetch(comm, rows, part.nodeIds())) {
            Arrays.setAll(nodal, at -> Double.isNaN(column.values()[at]) ? nodal[at] : column.values()[at]);
        }
        return nodal;
    }
}
