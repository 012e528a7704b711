package org.optbias.internal.rate.input;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.optbias.InputException;
import org.optbias.internal.files.Folders;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.format.plumed.Action;
import org.optbias.internal.format.plumed.BiasKind;
import org.optbias.internal.format.plumed.InputFilter;
import org.optbias.internal.format.plumed.PlumedInput;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.passage.BiasGrid;
import org.optbias.internal.rate.BiasType;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/** Finds the biases of a run in its PLUMED input, or else in the names of its columns. */
final class BiasFinder {
  /**
   * A flooding bias is level on the target's side and around the wells, which is more than this
   * share of its grid. Below that are only ripples of the spline.
   */
  private static final double LEVEL_QUANTILE = 0.02;

  private final RateSettings settings;
  private final Notes notes;
  private final Map<Path, BiasGrid> grids = new HashMap<>();
  private final Map<BiasGrid, Double> levels = new HashMap<>();

  BiasFinder(RateSettings settings, Notes notes) {
    this.settings = settings;
    this.notes = notes;
  }

  /** The biases of the run that wrote a table with these columns. */
  RunBias of(Path table, List<String> columns, Optional<PlumedInput> input) {
    return settings.unbiased()
        ? RunBias.NONE
        : input.map(found -> fromInput(table, found)).orElseGet(() -> fromColumns(table, columns));
  }

  private RunBias fromInput(Path table, PlumedInput input) {
    List<RunBias.Term> terms = new ArrayList<>();
    List<String> recipe = new ArrayList<>();
    List<Action> chosen = chosen(input);
    for (Action action : chosen) {
      BiasKind kind = BiasKind.of(action);
      if (kind == BiasKind.HILLS) {
        terms.add(new RunBias.Term(action.label(), BiasType.METADYNAMICS, 0, null));
      } else if (action.name().startsWith("OPES_METAD")) {
        // OPES starts at -BARRIER everywhere, and stays there wherever it deposits nothing.
        terms.add(
            new RunBias.Term(
                action.label(),
                BiasType.OPES,
                action.value("EPSILON") == null ? -action.number("BARRIER") : Double.NaN,
                null));
      } else if (kind == BiasKind.TABLE || kind == BiasKind.RESTRAINT) {
        terms.add(
            fixed(
                action.label(),
                action.list("FILE").stream()
                    .flatMap(name -> gridFile(table, input, name).stream())
                    .findFirst()));
      } else {
        throw new InputException(
            input.file()
                + ": no rescaling of the clock undoes "
                + action.name()
                + "; give runs under a flooding bias, infrequent metadynamics or OPES flooding");
      }
      BiasGrid grid = terms.get(terms.size() - 1).grid();
      recipe.add(
          grid != null
              ? grid.name()
              : kind == BiasKind.TABLE
                  ? Folders.of(input.file()) + action.text()
                  : definition(action, input));
    }
    List<Action> kept = input.biases().stream().filter(bias -> !chosen.contains(bias)).toList();
    kept.forEach(bias -> checkKept(bias, chosen));
    return new RunBias(
        terms,
        terms.isEmpty() ? RunBias.NONE.recipe() : String.join(" ", recipe),
        kept.stream().map(bias -> definition(bias, input)).sorted().toList().toString());
  }

  /** What a bias does, without the names of the files that it writes. */
  private static String definition(Action bias, PlumedInput input) {
    List<Action> parts = new ArrayList<>(List.of(bias));
    // The energy of a BIASVALUE is in the functions that feed it.
    if (bias.name().equals("BIASVALUE")) {
      for (int k = 0; k < parts.size(); k++) {
        for (String value : parts.get(k).list("ARG")) {
          InputFilter.owner(value, input.actions())
              .filter(owner -> !parts.contains(owner))
              .ifPresent(parts::add);
        }
      }
    }
    return parts.stream()
        .map(
            part ->
                part.name()
                    + part.words().stream()
                        .filter(word -> !word.matches("(?i)\\w*FILE=.*"))
                        .sorted()
                        .toList())
        .collect(Collectors.joining(" "));
  }

  private void checkKept(Action bias, List<Action> chosen) {
    String advice =
        Setting.REMOVE_BIAS.with(
            Stream.concat(chosen.stream(), Stream.of(bias))
                .map(Action::label)
                .collect(Collectors.joining(",")));
    if (BiasKind.of(bias) == BiasKind.HILLS || bias.name().startsWith("OPES_METAD")) {
      notes.doubt(
          "The growing bias "
              + bias.label()
              + " counts as part of the system, so the time is too short. Give "
              + advice
              + ".");
    } else if (bias.name().equals("BIASVALUE") && settings.biases().isEmpty()) {
      notes.warn(
          "The BIASVALUE "
              + bias.label()
              + " counts as part of the system. If it is there to speed the runs up, add "
              + advice
              + ".");
    }
  }

  private List<Action> chosen(PlumedInput input) {
    if (!settings.biases().isEmpty()) {
      return settings.biases().stream()
          .map(
              label ->
                  input.biases().stream()
                      .filter(bias -> bias.label().equals(label))
                      .findFirst()
                      .orElseThrow(
                          () ->
                              new InputException(
                                  input.file()
                                      + ": has no bias called "
                                      + Words.quote(label)
                                      + "; give "
                                      + Setting.REMOVE_BIAS
                                      + " any of "
                                      + Words.list(
                                          input.biases().stream().map(Action::label).toList()))))
          .toList();
    }
    // Beside a bias of ours, any other is one that the model kept as part of the system.
    List<Action> ours =
        input.named("EXTERNAL").stream()
            .filter(
                action ->
                    String.valueOf(action.value("FILE"))
                        .matches("(.*/)?" + Pattern.quote(ModelFile.BIAS_FILE)))
            .toList();
    List<Action> all =
        input.biases().stream()
            .filter(action -> BiasKind.of(action) != BiasKind.RESTRAINT)
            .toList();
    return ours.isEmpty()
        ? all
        : all.stream()
            .filter(action -> ours.contains(action) || BiasKind.of(action) != BiasKind.TABLE)
            .toList();
  }

  /** PLUMED looks for a file from the run's folder, which need not be the input's. */
  private static Optional<Path> gridFile(Path table, PlumedInput input, String name) {
    return new PlumedInput(table, List.of(), Set.of()).resolve(name).or(() -> input.resolve(name));
  }

  private RunBias fromColumns(Path table, List<String> columns) {
    Optional<Path> beside =
        Stream.of(
                table.resolveSibling(ModelFile.BIAS_FILE),
                table.resolveSibling("../" + ModelFile.BIAS_FILE))
            .filter(Files::isRegularFile)
            .findFirst();
    List<String> printed =
        columns.stream()
            .filter(name -> name.matches(".+\\.(bias|acc)"))
            .map(name -> name.replaceFirst("\\.\\w+$", ""))
            .distinct()
            .toList();
    if (beside.isPresent() && settings.biases().isEmpty()) {
      BiasGrid grid = grid(beside.get());
      String label = grid.column().replaceFirst("\\.bias$", "");
      if (printed.isEmpty() || printed.contains(label)) {
        return new RunBias(List.of(fixed(label, beside)), grid.name(), null);
      }
    }
    if (printed.isEmpty() && columns.contains("bias")) {
      return new RunBias(List.of(fixed(RunBias.BARE, Optional.empty())), "", null);
    }
    List<String> labels =
        settings.biases().isEmpty()
            ? printed.stream()
                .filter(label -> !label.matches("(?i).*(wall|restr|_lower|_upper).*"))
                .toList()
            : settings.biases();
    if (labels.isEmpty() || (labels.size() > 1 && settings.biases().isEmpty())) {
      throw new InputException(
          table
              + ": has no PLUMED input beside it, and prints "
              + (labels.isEmpty() ? "no bias" : "the biases " + Words.list(labels))
              + "; put the input there, or add "
              + (labels.isEmpty()
                  ? Setting.UNBIASED + " if the runs felt none"
                  : Setting.REMOVE_BIAS + " with those that sped the runs up"));
    }
    List<RunBias.Term> terms = labels.stream().map(label -> byName(label, columns)).toList();
    return new RunBias(terms, "", null);
  }

  /** A wrong guess does no harm to the clock, since both growing biases start at their lowest. */
  private static RunBias.Term byName(String label, List<String> columns) {
    String name = label.toLowerCase(Locale.ROOT);
    if (name.contains("opes")
        || columns.contains(label + ".zed")
        || columns.contains(label + ".nker")) {
      return new RunBias.Term(label, BiasType.OPES, Double.NaN, null);
    }
    return name.contains("meta")
            || columns.contains(label + ".acc")
            || columns.contains(label + ".rbias")
        ? new RunBias.Term(label, BiasType.METADYNAMICS, 0, null)
        : new RunBias.Term(label, BiasType.FLOODING, Double.NaN, null);
  }

  private RunBias.Term fixed(String label, Optional<Path> file) {
    BiasGrid grid = file.map(this::grid).orElse(null);
    double level =
        grid == null
            ? Double.NaN
            : levels.computeIfAbsent(
                grid, key -> Fields.quantile(key.table().values(), LEVEL_QUANTILE));
    return new RunBias.Term(label, BiasType.FLOODING, level, grid);
  }

  /** One object for all copies of a grid. */
  private BiasGrid grid(Path file) {
    Path key = file.toAbsolutePath().normalize();
    if (!grids.containsKey(key)) {
      BiasGrid read = BiasGrid.read(file.normalize(), notes);
      grids.put(
          key,
          grids.values().stream()
              .filter(known -> Arrays.equals(known.table().values(), read.table().values()))
              .findFirst()
              .orElse(read));
    }
    return requireNonNull(grids.get(key));
  }
}
