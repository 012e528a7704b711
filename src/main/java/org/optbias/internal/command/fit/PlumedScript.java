package org.optbias.internal.command.fit;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.control.BiasTable;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.fit.EstimatedProblem;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.format.plumed.Action;
import org.optbias.internal.format.plumed.InputFilter;
import org.optbias.internal.format.plumed.PlumedInput;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Units;
import org.optbias.internal.model.Model;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.reweight.Reweighting;
import org.optbias.internal.reweight.Walker;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/** The {@code plumed.dat} that runs a fitted bias, and the files that it names. */
public final class PlumedScript {
  /** The wall's energy at the edge of the written grid, in kT; no thermal motion gets that far. */
  private static final double WALL_HEIGHT = 100;

  private static final int ROWS_PER_PASSAGE = 100;
  private static final int DEFAULT_STRIDE = 100;
  private static final Set<String> OUR_FILES =
      Set.of(
          "plumed.dat",
          "bias.grid",
          "fes.dat",
          "fes.error.dat",
          "model.json",
          "summary.json",
          "report.html",
          "COLVAR");
  private final Notes notes;
  private final StringBuilder text = new StringBuilder();
  private final Map<Path, String> copies = new LinkedHashMap<>();
  private final List<String> missing = new ArrayList<>();

  PlumedScript(EstimatedProblem estimate, ModelFile fit, BiasTable table, double passageTime) {
    notes = estimate.notes();
    Optional<Reweighting> weights =
        Optional.ofNullable(estimate.evidence()).map(EstimatedProblem.Evidence::weights);
    Optional<Walker> walker = weights.map(run -> run.walkers().get(0));
    List<Reweighting.Kept> kept = weights.map(Reweighting::kept).orElse(List.of());
    PlumedInput input = walker.map(Walker::input).orElse(null);
    Model model = fit.model();
    List<String> cvs = Axis.names(model.grid().axes());
    comment("Written by optbias: the optimal bias toward " + fit.target().text());
    comment(
        "Run it at "
            + model.units().describeKt(model.kt())
            + ", in the folder that holds "
            + ModelFile.BIAS_FILE
            + ".");
    List<Action> biases =
        kept.stream().flatMap(bias -> Optional.ofNullable(bias.action()).stream()).toList();
    List<Action> actions =
        input == null
            ? List.of()
            : InputFilter.kept(input, biases, walker.map(Walker::biasLabels).orElse(List.of()));
    if (actions.stream().noneMatch(action -> action.name().equals("UNITS"))
        && !model.units().sameAs(Units.DEFAULT)) {
      Units units = model.units();
      line(
          "UNITS ENERGY="
              + units.energy()
              + " TIME="
              + units.time()
              + (units.natural() ? " NATURAL" : ""));
    }
    for (Action action : actions) {
      if (action.label().equals(fit.label())
          || action.label().matches(Pattern.quote(fit.label()) + "_(lower|upper|target)")) {
        throw new InputException(
            "the input already has the label "
                + action.label()
                + "; choose another with "
                + Setting.LABEL);
      }
      line(withLocalFiles(action, requireNonNull(input)).text());
    }
    cvs.stream()
        .filter(cv -> actions.stream().noneMatch(action -> action.defines(cv)))
        .forEach(cv -> fillIn(cv, "its definition from the run's input"));
    kept.stream()
        .filter(bias -> bias.action() == null)
        .forEach(bias -> fillIn(bias.label(), "this static bias, which the model includes"));
    line("");
    line(fit.label() + ": EXTERNAL ARG=" + String.join(",", cvs) + " FILE=" + ModelFile.BIAS_FILE);
    walls(fit, table.table().grid());
    line(
        "PRINT ARG="
            + String.join(",", cvs)
            + ","
            + fit.label()
            + ".bias STRIDE="
            + stride(input, passageTime / estimate.conditions().timestep())
            + " FILE=COLVAR");
    if (!missing.isEmpty()) {
      notes.warn(
          "The written plumed.dat does not run yet: fill in the lines marked FILL IN, for "
              + Words.list(missing)
              + (input == null
                  ? ", and the run's UNITS line if it had one. With the run's plumed.dat in its"
                      + " folder, this is done for you."
                  : "."));
    }
  }

  /** Whether the input runs as it is. */
  boolean isComplete() {
    return missing.isEmpty();
  }

  void addTo(Outputs outputs, Path folder) {
    outputs.add(folder.resolve("plumed.dat"), Outputs.Content.of(text.toString()));
    copies.forEach(
        (source, name) -> outputs.add(folder.resolve(name), out -> Files.copy(source, out)));
  }

  private void line(String line) {
    text.append(line).append('\n');
  }

  private void comment(String comment) {
    line(PlumedInput.comment(comment));
  }

  private void fillIn(String label, String what) {
    missing.add(label);
    comment("FILL IN  " + label + ": " + what);
  }

  /** The action with each file that it reads copied beside the new input. */
  private Action withLocalFiles(Action action, PlumedInput input) {
    List<String> words = new ArrayList<>();
    for (String word : action.words()) {
      Matcher keyword = Action.FILE_KEYWORD.matcher(word);
      Optional<Path> file = keyword.matches() ? input.resolve(keyword.group(2)) : Optional.empty();
      if (file.isPresent()) {
        // The system's loader looks in the working folder only for a path with a slash.
        words.add(
            keyword.group(1)
                + "="
                + (action.name().equals("LOAD") ? "./" : "")
                + copyName(file.get()));
      } else {
        if (keyword.matches() && keyword.group(2).matches(".*\\.[A-Za-z]\\w*")) {
          notes.warn(
              "The written plumed.dat names "
                  + keyword.group(2)
                  + ", which is not beside the run's input; copy it into the output folder.");
        }
        words.add(word);
      }
    }
    return new Action(action.label(), action.name(), words);
  }

  private String copyName(Path file) {
    String name = String.valueOf(file.getFileName());
    Path source = file.toAbsolutePath().normalize();
    while (!copies.containsKey(source)
        && (OUR_FILES.contains(name) || copies.containsValue(name))) {
      name = "input-" + name;
    }
    return Objects.requireNonNullElse(copies.putIfAbsent(source, name), name);
  }

  /** Walls that start where the model reflects and are high at the edge of the written grid. */
  private void walls(ModelFile fit, Grid written) {
    Grid grid = fit.model().grid();
    int[] bounded =
        IntStream.range(0, grid.dimension()).filter(d -> !grid.axis(d).periodic()).toArray();
    if (bounded.length == 0) {
      return;
    }
    Function<IntFunction<String>, String> each =
        entry -> Arrays.stream(bounded).mapToObj(entry).collect(Collectors.joining(","));
    String arguments = " ARG=" + each.apply(d -> grid.axis(d).name());
    String kappa =
        " KAPPA="
            + each.apply(
                d ->
                    Words.number(
                        WALL_HEIGHT
                            * fit.model().kt()
                            / Math.pow(written.axis(d).max() - grid.axis(d).max(), 2),
                        6));
    comment("These walls keep the CVs on the grid. They start at the ends of the sampled range.");
    line(
        fit.label()
            + "_lower: LOWER_WALLS"
            + arguments
            + " AT="
            + each.apply(d -> Words.number(grid.axis(d).min(), 12))
            + kappa);
    line(
        fit.label()
            + "_upper: UPPER_WALLS"
            + arguments
            + " AT="
            + each.apply(d -> Words.number(grid.axis(d).max(), 12))
            + kappa);
  }

  /** The old stride, or less if a passage would otherwise fall between rows. */
  private static long stride(@Nullable PlumedInput input, double stepsPerPassage) {
    double old =
        input == null
            ? Double.NaN
            : Fields.min(
                input.named("PRINT").stream()
                    .mapToDouble(action -> action.number("STRIDE"))
                    .toArray());
    double stride = Double.isFinite(old) ? old : DEFAULT_STRIDE;
    return Math.max(
        1,
        Math.round(
            stepsPerPassage / ROWS_PER_PASSAGE < stride
                ? stepsPerPassage / ROWS_PER_PASSAGE
                : stride));
  }
}
