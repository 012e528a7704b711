package org.optbias.internal.read;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.optbias.internal.files.Compression;
import org.optbias.internal.files.Folders;
import org.optbias.internal.files.Lines;
import org.optbias.internal.format.csv.ColvarsConfig;
import org.optbias.internal.format.csv.ColvarsFormat;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Table;

/** Finds out whether Colvars biased a run, which its trajectory file need not show. */
final class ColvarsBias {
  /** The force that the biases put on a variable. */
  static final String FORCE = "fa_";

  private ColvarsBias() {}

  static boolean isTrajectory(Path file) {
    return Compression.plainName(file.toString()).endsWith(".colvars.traj")
        || new ColvarsFormat().recognises(Lines.head(file, Lines.HEAD));
  }

  /** Why the rows are no unbiased samples, if anything says so. If nothing can, that is a doubt. */
  static Optional<String> obstacle(Table table, RunFiles files, Notes notes) {
    List<Path> all = files.of(FileKind.COLVARS_INPUT);
    List<Path> near = RunFiles.nearest(all, file -> file, table.file());
    List<ColvarsConfig> configs =
        (near.isEmpty() ? all : near).stream().map(ColvarsConfig::read).toList();
    List<String> forces = table.fields().stream().filter(name -> name.startsWith(FORCE)).toList();
    List<String> signs =
        Stream.of(
                table.fields().stream()
                    .filter(name -> name.matches("(E|W|x0|ref)_.*"))
                    .map(name -> "the column " + name),
                forces.stream().filter(name -> acts(table, name)).map(name -> "the force " + name),
                configs.stream()
                    .filter(config -> !config.biases().isEmpty())
                    .map(config -> Words.list(config.biases()) + " in " + config.file()),
                Stream.of(FileKind.HEADERLESS, FileKind.FOREIGN, FileKind.OTHER)
                    .flatMap(kind -> files.of(kind).stream())
                    .filter(file -> Folders.of(file).equals(Folders.of(table.file())))
                    .map(Path::toString)
                    .filter(name -> name.matches(".*\\.(hills\\.traj|pmf|grad)")))
            .flatMap(stream -> stream)
            .toList();
    if (!signs.isEmpty()) {
      return Optional.of(
          table.file()
              + ": is a Colvars trajectory of a biased run (see "
              + Words.list(signs)
              + "), and only PLUMED's biases can be removed; add a column of log weights and name"
              + " it with "
              + Setting.LOG_WEIGHT);
    }
    boolean everyForceShown =
        table.fields().stream()
            .filter(name -> !name.matches("time|step|(fa|ft|v)_.*"))
            .allMatch(name -> forces.contains(FORCE + name));
    if (configs.isEmpty() && !everyForceShown) {
      notes.doubt(
          table.file()
              + " is a Colvars trajectory, which does not show whether a bias acted; if one did,"
              + " every result is wrong. Add the Colvars configuration to the run's files.");
    }
    return Optional.empty();
  }

  private static boolean acts(Table table, String force) {
    return table.blocks().stream()
        .filter(block -> block.has(force))
        .anyMatch(block -> Arrays.stream(block.column(force)).anyMatch(value -> value != 0));
  }
}
