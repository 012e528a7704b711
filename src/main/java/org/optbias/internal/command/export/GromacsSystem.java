package org.optbias.internal.command.export;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.format.gromacs.Mdp;
import org.optbias.internal.format.gromacs.Structure;
import org.optbias.internal.format.gromacs.Topology;
import org.optbias.internal.format.gromacs.TopologyScan;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;

/**
 * A GROMACS system as it was read.
 *
 * @param structure what the runs equilibrate from
 * @param mdp the parameters
 * @param topology the topology
 * @param scan what grompp would find in it
 * @param index the index file; null if there is none
 */
record GromacsSystem(
    Structure structure, Mdp mdp, Topology topology, TopologyScan scan, @Nullable Path index) {
  static GromacsSystem read(SystemFiles files, Notes notes) {
    Structure structure = Structure.read(files.structureFile());
    Mdp mdp = Mdp.read(files.parameterFile());
    Topology topology = Topology.read(files.topologyFile(), mdp);
    TopologyScan scan = new TopologyScan(topology);
    List<String> missing =
        scan.missing().stream()
            .filter(name -> scan.hasForceField() || !name.contains(".ff/"))
            .toList();
    if (!missing.isEmpty()) {
      notes.warn(
          topology.file()
              + " includes "
              + Words.list(missing)
              + ", which is neither beside it nor in GROMACS's library here. The runs need it in"
              + " theirs.");
    }
    return new GromacsSystem(structure, mdp, topology, scan, files.indexFile().orElse(null));
  }

  /** The structure's name in an ensemble's folder. */
  String structureName() {
    return Structure.isPdb(structure.file()) ? "conf.pdb" : "conf.gro";
  }
}
