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
import org.jspecify.annotations.Nullable;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.fit.EstimatedProblem;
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
import org.optbias.internal.support.Words;

/**
 * A new {@code plumed.dat} that opens with what the run's own input defines: its units, its CVs and
 * the static biases that the model includes. The files that those read are copied beside it.
 */
public final class RunDefinitions {
  private static final int DEFAULT_STRIDE = 100;
  private static final Set<String> OUR_FILES =
      Set.of("plumed.dat", "fes.dat", "fes.error.dat", "summary.json", "report.html", "COLVAR");

  /** Actions whose value PLUMED never takes as periodic. */
  private static final Set<String> NEVER_PERIODIC =
      Set.of("ANGLE", "COORDINATION", "RMSD", "GYRATION", "DISTANCE");

  private final StringBuilder text = new StringBuilder();
  private final Map<Path, String> copies = new LinkedHashMap<>();
  private final List<String> missing = new ArrayList<>();

  private final Set<String> reserved;
  private final @Nullable PlumedInput input;
  private final List<Reweighting.Kept> kept;
  private final List<Action> actions;

  /** An empty input for a run, or for none, given the other names that are taken in its folder. */
  public RunDefinitions(EstimatedProblem.@Nullable Evidence evidence, Set<String> reserved) {
    this.reserved = reserved;
    Optional<Reweighting> weights =
        Optional.ofNullable(evidence).map(EstimatedProblem.Evidence::weights);
    Optional<Walker> walker = weights.map(run -> run.walkers().get(0));
    kept = weights.map(Reweighting::kept).orElse(List.of());
    input = walker.map(Walker::input).orElse(null);
    List<Action> biases =
        kept.stream().flatMap(bias -> Optional.ofNullable(bias.action()).stream()).toList();
    actions =
        input == null
            ? List.of()
            : InputFilter.kept(input, biases, walker.map(Walker::biasLabels).orElse(List.of()));
  }

  /** The labels of the definitions. */
  List<String> labels() {
    return actions.stream().map(Action::label).toList();
  }

  /** A label like the wanted one with which none of the run's own begins. */
  public String unusedLabel(String wanted) {
    return labels().stream().anyMatch(label -> label.startsWith(wanted))
        ? unusedLabel("new_" + wanted)
        : wanted;
  }

  /** Writes the definitions, and marks what the model needs and the run's input does not give. */
  public void carryOver(Model model) {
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
    actions.forEach(action -> carryOver(action, requireNonNull(input)));
    model.grid().axes().forEach(this::checkDefined);
    kept.stream()
        .filter(bias -> bias.action() == null || !actions.contains(bias.action()))
        .forEach(bias -> fillIn(bias.label(), "this static bias, which the model includes"));
  }

  /** What the user must fill in, as a sentence; empty if nothing. */
  public Optional<String> gaps() {
    return missing.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "The written plumed.dat does not run yet: fill in the lines marked FILL IN, for "
                + Words.list(missing)
                + (input == null
                    ? ", and the run's UNITS line if it had one. With the run's plumed.dat in its"
                        + " folder, this is done for you."
                    : "."));
  }

  /** Whether the input runs as it is. */
  public boolean isComplete() {
    return missing.isEmpty();
  }

  /** Adds the input and the files that it reads. */
  public void addTo(Outputs outputs, Path folder) {
    outputs.add(folder.resolve("plumed.dat"), Outputs.Content.of(text.toString()));
    copies.forEach(
        (source, name) -> outputs.add(folder.resolve(name), out -> Files.copy(source, out)));
  }

  /** Adds a line. */
  public void line(String line) {
    text.append(line).append('\n');
  }

  /** Adds a comment. */
  public void comment(String comment) {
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
  private void checkDefined(Axis axis) {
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
        && (OUR_FILES.contains(name) || reserved.contains(name) || copies.containsValue(name))) {
      name = "input-" + name;
    }
    return Objects.requireNonNullElse(copies.putIfAbsent(source, name), name);
  }

  /** The old stride of PRINT, or the longest allowed if that is less; NaN allows any. */
  public long stride(double longest) {
    double old =
        input == null
            ? Double.NaN
            : Fields.min(
                input.named("PRINT").stream()
                    .mapToDouble(action -> action.number("STRIDE"))
                    .toArray());
    double stride = Double.isFinite(old) ? old : DEFAULT_STRIDE;
    return Math.max(1, Math.round(longest < stride ? longest : stride));
  }
}
