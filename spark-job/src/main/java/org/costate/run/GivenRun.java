package org.costate.run;

import java.io.Serializable;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.costate.casefile.CaseFile;
import org.costate.comm.Communicator;
import org.costate.files.Location;
import org.costate.model.CaseDefinition;
import org.costate.part.MeshSource;
import org.costate.part.Part;
import org.costate.part.Piece;
import org.costate.results.Checkpoints;
import org.costate.results.IterateFiles;
import org.costate.results.RunDirectory;
import org.costate.results.Status;
import org.costate.results.StoredField;
import org.costate.results.Summary;
import org.costate.space.ForeignField;
import org.costate.storage.Folder;

/** The driver's view of the earlier run that a {@code [given]} field comes from. */
record GivenRun(
        CaseDefinition.Given given,
        RunAddress address,
        StoredField field,
        MeshSource mesh,
        int refine,
        boolean converged) {
    /** One rank's piece of that run's mesh, and where the values on it are stored. */
    record Share(Piece piece, int refine, int degree, RunAddress address, StoredField field) implements Serializable {
        /** Collective. */
        ForeignField read(Communicator comm) {
            Part part = piece.expand(refine, degree);
            return new ForeignField(part, degree, field.width(), field.read(address.open(), part, comm));
        }
    }

    static GivenRun open(CaseDefinition.Given given, int dimension, JavaSparkContext context) {
        Location place = Location.of(given.run().text(), context::hadoopConfiguration);
        RunDirectory directory =
                new RunDirectory(Folder.at(new org.apache.hadoop.fs.Path(place.uri()).toUri(), place.hadoop()));
        directory.manifest();
        Checkpoints checkpoints = new Checkpoints(directory);
        Summary summary = directory
                .summary()
                .filter(found -> checkpoints.last().isPresent())
                .orElseThrow(
                        () -> given.run().error("the run " + place + " has no result yet: wait for it, or resume it"));
        MeshSource mesh = CaseFile.load(place, List.of()).mesh();
        if (mesh.dimension() != dimension) {
            throw given.run()
                    .error("the mesh of the run " + place + " has " + mesh.dimension()
                            + " dimensions, and this one has " + dimension);
        }
        IterateFiles shelf = checkpoints.shelf(checkpoints.all().size() - 1).withoutExtras();
        return new GivenRun(
                given,
                RunAddress.of(directory, context),
                new StoredField(shelf, given.field().text(), given.vector() ? dimension : 1),
                mesh,
                checkpoints.last().orElseThrow().row().stage().refine(),
                summary.status() == Status.CONVERGED);
    }

    List<Share> split(int ranks) {
        return mesh.split(ranks).stream()
                .map(piece -> new Share(piece, refine, given.degree(), address, field))
                .toList();
    }
}
