package org.costate.casefile;

import java.util.Map;
import java.util.Set;
import org.costate.files.Location;
import org.costate.part.MeshSource;

/**
 * What a later case needs of the case of a run. Its other files may be gone, or too large to read for nothing.
 *
 * @param inputs the files of the mesh, as in {@link LoadedCase}
 * @param onBoundaries the states and controls that live on boundaries
 */
public record CaseMesh(MeshSource mesh, Map<String, Location> inputs, Set<String> onBoundaries) {}
