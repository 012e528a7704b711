package org.optbias.internal.command.fit;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.control.BiasTable;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.fit.EstimatedProblem;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.format.plumed.Action;
import org.optbias.internal.format.plumed.InputFilter;
import org.optbias.internal.format.plumed.NamedFiles;
import org.optbias.internal.format.plumed.PlumedInput;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Units;
import org.optbias.internal.model.Model;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.reweight.Reweighting;
import org.optbias.internal.reweight.Walker;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/** The {@code plumed.dat} that runs a fitted bias, and the files that it names. */
public final class PlumedScript {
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

  /** Actions whose value PLUMED never takes as periodic. */
  private static final Set<String> NEVER_PERIODIC =
      Set.of("ANGLE", "COORDINATION", "RMSD", "GYRATION", "DISTANCE");

  private final StringBuilder text = new StringBuilder();
  private final Map<Path, String> copies = new LinkedHashMap<>();
  private final List<String> missing = new ArrayList<>();

  PlumedScript(EstimatedProblem estimate, ModelFile fit, BiasTable table, double passageTime) {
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
      if (action.label().matches(Pattern.quote(fit.label()) + "(_(lower|upper|target))?")) {
        throw new InputException(
            "the input already has the label "
                + action.label()
                + "; choose another with "
                + Setting.LABEL);
      }
      carryOver(action, requireNonNull(input));
    }
    model.grid().axes().forEach(axis -> checkDefined(axis, actions, input));
    kept.stream()
        .filter(bias -> bias.action() == null || !actions.contains(bias.action()))
        .forEach(bias -> fillIn(bias.label(), "this static bias, which the model includes"));
    line("");
    line(fit.label() + ": EXTERNAL ARG=" + String.join(",", cvs) + " FILE=" + ModelFile.BIAS_FILE);
    List<String> walls = Walls.actions(fit.label(), model, table);
    if (!walls.isEmpty()) {
      comment("These walls keep the CVs on the grid. They start at the ends of the sampled range.");
      walls.forEach(this::line);
    }
    line(
        "PRINT ARG="
            + String.join(",", cvs)
            + ","
            + fit.label()
            + ".bias STRIDE="
            + stride(input, passageTime / estimate.conditions().timestep())
            + " FILE=COLVAR");
    if (!missing.isEmpty()) {
      estimate
          .notes()
          .warn(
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

  /** Writes an action of the run, with each file that it reads copied beside the new input. */
  private void carryOver(Action action, PlumedInput input) {
    if (action.name().equals("INCLUDE")) {
      fillIn(
          String.valueOf(action.value("FILE")),
          "the definitions in this included file, which was not found");
      return;
    }
    // The system's loader looks in the working folder only for a path with a slash.
    String prefix = action.name().equals("LOAD") ? "./" : "";
    NamedFiles local = NamedFiles.of(action, input, file -> prefix + copyName(file));
    local
        .missing()
        .forEach(name -> fillIn(name, "the next line reads this; supply it, or correct the path"));
    if (action.text().matches(".*(__FILL__|\\$[{A-Za-z_]).*")) {
      fillIn(
          action.label().isEmpty() ? action.name() : action.label(), "the next line is a template");
    }
    line(local.action().text());
  }

  /** Marks a CV that EXTERNAL would not find, or not as the grid has it. */
  private void checkDefined(Axis axis, List<Action> actions, @Nullable PlumedInput input) {
    String cv = axis.name();
    Optional<Action> owner =
        InputFilter.owner(cv, input == null ? List.of() : input.actions())
            .filter(actions::contains);
    if (owner.isEmpty()) {
      fillIn(cv, "its definition from the run's input");
    } else if (cv.matches(".*\\.\\d+")) {
      fillIn(
          cv, "a bias needs a scalar, so take this element with SELECT_COMPONENTS and fit again");
    } else if (axis.periodic()
        && owner.get().label().equals(cv)
        && (NEVER_PERIODIC.contains(owner.get().name())
            || "NO".equals(owner.get().value("PERIODIC")))) {
      fillIn(cv, "the grid is periodic, so its definition above must be, too");
    }
  }

  private String copyName(Path file) {
    String name = String.valueOf(file.getFileName()).replaceAll("[\\s{},#]", "_");
    Path source = file.toAbsolutePath().normalize();
    while (!copies.containsKey(source)
        && (OUR_FILES.contains(name) || copies.containsValue(name))) {
      name = "input-" + name;
    }
    return Objects.requireNonNullElse(copies.putIfAbsent(source, name), name);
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
