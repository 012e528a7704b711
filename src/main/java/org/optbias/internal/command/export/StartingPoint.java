package org.optbias.internal.command.export;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.optbias.InputException;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.files.ScratchFolder;
import org.optbias.internal.format.gromacs.Coordinate;
import org.optbias.internal.format.gromacs.Structure;
import org.optbias.internal.format.plumed.BiasKind;
import org.optbias.internal.format.plumed.PlainCvs;
import org.optbias.internal.format.plumed.PlumedInput;
import org.optbias.internal.format.plumed.PlumedTableReader;
import org.optbias.internal.format.plumed.RunInput;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;
import org.optbias.internal.table.Table;

/** The CVs of the structure that the runs start from. */
final class StartingPoint {
  private static final int PATIENCE_SECONDS = 120;

  private StartingPoint() {}

  /**
   * The CVs: by plain geometry where that defines them, or else by {@code plumed driver} if it is
   * there.
   */
  static Optional<double[]> of(List<String> cvs, PlumedInput input, Structure structure) {
    List<Coordinate> plain =
        cvs.stream().flatMap(cv -> PlainCvs.of(cv, input, structure).stream()).toList();
    if (plain.size() == cvs.size()) {
      return Optional.of(
          plain.stream().mapToDouble(coordinate -> coordinate.in(structure)).toArray());
    }
    try (ScratchFolder scratch = new ScratchFolder()) {
      return byDriver(cvs, input, structure, scratch.path())
          .filter(point -> Double.isFinite(Fields.sum(point)));
    } catch (IOException | InputException e) {
      return Optional.empty();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    }
  }

  private static Optional<double[]> byDriver(
      List<String> cvs, PlumedInput input, Structure structure, Path scratch)
      throws IOException, InterruptedException {
    RunInput script =
        new RunInput(input, Set.of("plumed.dat"), action -> BiasKind.of(action) == BiasKind.NONE);
    Outputs outputs = new Outputs();
    script
        .files(List.of("PRINT ARG=" + String.join(",", cvs) + " FILE=COLVAR FMT=%.10g"))
        .forEach((name, content) -> outputs.add(scratch.resolve(name), content));
    Path folder = scratch.resolve("run");
    outputs
        .add(folder.resolve("frame.xyz"), Outputs.Content.of(frame(structure)))
        .writeFolder(scratch, true);
    Process driver =
        new ProcessBuilder("plumed", "driver", "--ixyz", "frame.xyz", "--plumed", "../plumed.dat")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    if (!driver.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS) || driver.exitValue() != 0) {
      driver.destroyForcibly();
      return Optional.empty();
    }
    Table table = PlumedTableReader.read(folder.resolve("COLVAR"), new Notes());
    return Optional.of(table)
        .filter(read -> read.hasAll(cvs))
        .map(read -> Fields.of(cvs.size(), d -> read.first().column(cvs.get(d))[0]));
  }

  private static String frame(Structure structure) {
    Function<double[], String> numbers = vector -> vector[0] + " " + vector[1] + " " + vector[2];
    return structure.atoms().size()
        + "\n"
        + Arrays.stream(structure.box()).map(numbers).collect(Collectors.joining(" "))
        + "\n"
        + structure.atoms().stream()
            .map(atom -> "X " + numbers.apply(atom.position()) + "\n")
            .collect(Collectors.joining());
  }
}
