package org.optbias.internal.command.export;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/**
 * The files of a GROMACS system. One that is null is looked for in the folder.
 *
 * @param folder the folder of an earlier run
 * @param structure the .gro or .pdb file
 * @param topology the .top file
 * @param parameters the .mdp file
 * @param index the .ndx file, which is optional
 */
public record SystemFiles(
    @Nullable Path folder,
    @Nullable Path structure,
    @Nullable Path topology,
    @Nullable Path parameters,
    @Nullable Path index) {

  Path structureFile() {
    return required(structure, Setting.STRUCTURE.toString(), ".gro");
  }

  Path topologyFile() {
    return required(topology, Setting.TOPOLOGY.toString(), ".top");
  }

  Path parameterFile() {
    return required(parameters, Setting.MDP.toString(), ".mdp");
  }

  Optional<Path> indexFile() {
    return chosen(index, Setting.INDEX.toString(), ".ndx");
  }

  private Path required(@Nullable Path given, String option, String ending) {
    return chosen(given, option, ending)
        .orElseThrow(
            () ->
                new InputException(
                    "give the system's "
                        + ending
                        + " file with "
                        + option
                        + ", or the folder that holds its .gro, .top and .mdp files with "
                        + Setting.FROM));
  }

  private Optional<Path> chosen(@Nullable Path given, String option, String ending) {
    if (given != null && !Files.isRegularFile(given)) {
      throw new InputException(given + ": no such file; check " + option);
    }
    if (given != null || folder == null) {
      return Optional.ofNullable(given);
    }
    try (Stream<Path> entries = Files.list(folder)) {
      // GROMACS writes these two itself.
      List<Path> found =
          entries
              .filter(
                  file ->
                      file.toString().endsWith(ending)
                          && !file.endsWith("mdout.mdp")
                          && !file.endsWith("confout.gro"))
              .sorted()
              .toList();
      if (found.size() > 1) {
        throw new InputException(
            folder
                + ": has several "
                + ending
                + " files ("
                + Words.list(found.stream().map(Path::getFileName).toList())
                + "); choose one with "
                + option);
      }
      return found.stream().findFirst();
    } catch (IOException e) {
      throw new InputException(
          folder + ": is not a folder that can be read; check " + Setting.FROM, e);
    }
  }
}
