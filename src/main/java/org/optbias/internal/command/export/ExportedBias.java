package org.optbias.internal.command.export;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.optbias.InputException;
import org.optbias.internal.files.Lines;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.format.plumed.Action;
import org.optbias.internal.format.plumed.PlumedInput;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.passage.BiasGrid;
import org.optbias.internal.passage.EnsembleFolders;
import org.optbias.internal.passage.GivenFit;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;

/**
 * A fit or a rung whose PLUMED input is ready to run.
 *
 * @param folder its folder in the ensemble; empty unless it is one rung of a ladder
 * @param fit the model and the problem
 * @param grid the bias
 * @param input its PLUMED input
 */
record ExportedBias(String folder, ModelFile fit, BiasGrid grid, PlumedInput input) {
  /** The rungs of a ladder, or else the one fit. */
  static List<ExportedBias> in(Path path, Notes notes) {
    List<Path> rungs =
        Files.exists(path.resolve(ModelFile.BIAS_FILE)) ? List.of() : EnsembleFolders.rungs(path);
    return rungs.isEmpty()
        ? List.of(read("", path, notes))
        : rungs.stream()
            .map(rung -> read(String.valueOf(rung.getFileName()), rung, notes))
            .toList();
  }

  private static ExportedBias read(String name, Path path, Notes notes) {
    GivenFit given = GivenFit.read(path);
    ModelFile fit = given.file();
    // An export has no verdict, but its user must hear these before spending the MD.
    fit.notes().doubts().forEach(notes::warn);
    if (fit.model().units().natural()) {
      throw new InputException(
          "the fit is in natural units, which GROMACS does not have; fit a run in physical units");
    }
    Path script = ModelFile.folder(path).resolve("plumed.dat");
    PlumedInput input = PlumedInput.read(script, notes);
    List<String> undefined =
        Axis.names(fit.model().grid().axes()).stream().filter(cv -> !input.defines(cv)).toList();
    if (!undefined.isEmpty()) {
      throw new InputException(
          script
              + ": does not define "
              + Words.list(undefined)
              + "; fill in the lines marked FILL IN");
    }
    if (Lines.head(script, Integer.MAX_VALUE).stream()
        .anyMatch(
            line ->
                line.startsWith("# FILL IN")
                    && !input.defines(line.replaceFirst("# FILL IN +(\\S+):.*", "$1")))) {
      throw new InputException(
          script
              + ": lacks a static bias that the model includes; fill in the lines marked FILL IN");
    }
    if (input.labelled(fit.label()).isEmpty()) {
      throw new InputException(
          script + ": has no action with the label " + fit.label() + "; restore its EXTERNAL line");
    }
    return new ExportedBias(name, fit, given.bias().apply(notes), input);
  }

  List<String> cvs() {
    return Axis.names(fit.model().grid().axes());
  }

  /** The label of the potential energy, if a CV or a bias depends on that. */
  Optional<String> energy() {
    List<String> used =
        Stream.concat(
                cvs().stream(), input.biases().stream().flatMap(bias -> bias.list("ARG").stream()))
            .toList();
    return input.named("ENERGY").stream()
        .filter(energy -> used.stream().anyMatch(name -> dependsOn(name, energy)))
        .map(Action::label)
        .findFirst();
  }

  /** An action uses only those before it, so one pass finds all that depend on a source. */
  private boolean dependsOn(String value, Action source) {
    List<Action> dependent = new ArrayList<>(List.of(source));
    Predicate<String> isDependent =
        name ->
            dependent.stream()
                .anyMatch(action -> name.replaceFirst("\\..*", "").equals(action.label()));
    for (Action action : input.actions()) {
      if (action.list("ARG").stream().anyMatch(isDependent)) {
        dependent.add(action);
      }
    }
    return isDependent.test(value);
  }
}
