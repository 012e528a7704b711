package org.optbias.internal.format.plumed;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.support.Limits;

/**
 * A METAD or PBMETAD, and what its keywords say about its hills.
 *
 * @param input the input that holds it
 * @param action the action
 */
public record HillsAction(PlumedInput input, Action action) {
  /** Without GRID_BIN or GRID_SPACING, PLUMED takes this share of the width as the spacing. */
  private static final double DEFAULT_SPACING = 0.2;

  private static final String PACKED = "(\\.(gz|bz2|xz|zst))?";

  /** The actions of an input that lay hills. */
  public static List<HillsAction> all(@Nullable PlumedInput input) {
    return input == null
        ? List.of()
        : input.biases().stream()
            .filter(action -> BiasKind.of(action) == BiasKind.HILLS)
            .map(action -> new HillsAction(input, action))
            .toList();
  }

  /** The action behind a file of hills: the one that names it, or the only one that could. */
  public static Optional<HillsAction> behind(
      @Nullable PlumedInput input, Path file, List<String> cvs) {
    List<HillsAction> fitting = all(input).stream().filter(own -> own.writesFileOn(cvs)).toList();
    List<HillsAction> naming = fitting.stream().filter(own -> own.names(file)).toList();
    List<HillsAction> found = naming.isEmpty() ? fitting : naming;
    return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
  }

  /** Its index among the actions of its input, which is the same in every replica. */
  public int place() {
    return input.actions().indexOf(action);
  }

  /** Its label, or else its name. */
  public String title() {
    return action.label().isEmpty() ? action.name() : action.label();
  }

  public boolean isParallel() {
    return action.name().equals("PBMETAD");
  }

  private boolean hasWildcards() {
    return action.list("ARG").stream().anyMatch(name -> name.matches(".*[*(@].*"));
  }

  /** Whether these can be all its CVs. Wildcards in ARG fit any. */
  public boolean actsOn(List<String> cvs) {
    return hasWildcards() || Set.copyOf(action.list("ARG")).equals(Set.copyOf(cvs));
  }

  private boolean writesFileOn(List<String> cvs) {
    return isParallel()
        ? cvs.size() == 1 && (hasWildcards() || action.list("ARG").containsAll(cvs))
        : actsOn(cvs);
  }

  /** Whether it writes a file of this name, with or without the number of a replica or walker. */
  public boolean names(Path file) {
    List<String> names = action.list("FILE");
    if (names.isEmpty()) {
      names =
          isParallel()
              ? action.list("ARG").stream().map(cv -> "HILLS." + cv).toList()
              : List.of("HILLS");
    }
    return isAmong(file, names);
  }

  /** Whether a file has one of these names, up to its folder, number, backup and compression. */
  public static boolean isAmong(Path file, List<String> names) {
    String own = String.valueOf(file.getFileName());
    return names.stream()
        .map(name -> name.replaceFirst(".*/", "").replaceFirst(PACKED + "$", ""))
        .anyMatch(
            name ->
                Stream.of(own, own.replaceFirst("\\.\\d+(?=\\.[^.]+" + PACKED + "$)", ""))
                    .anyMatch(
                        form ->
                            form.matches(
                                "(bck\\.\\w+\\.)?" + Pattern.quote(name) + "(\\.\\d+)?" + PACKED)));
  }

  /**
   * Whether it adds nothing to its bias in a part of a run.
   *
   * @param start the time at which the part starts
   * @param rows the number of rows that the part printed
   */
  public boolean isFrozen(double start, long rows) {
    double stride =
        input.named("PRINT").stream()
            .mapToDouble(print -> print.value("STRIDE") == null ? 1 : print.number("STRIDE"))
            .max()
            .orElse(Double.NaN);
    return action.number("HEIGHT") == 0
        || action.number("PACE") > stride * (double) rows
        || action.number("UPDATE_UNTIL") <= start;
  }

  /** Its bias factor as HILLS has it: -1 without tempering, and NaN if it cannot be told. */
  public double biasFactor() {
    return action.value("BIASFACTOR") != null || action.value("RECT") != null
        ? action.number("BIASFACTOR")
        : isParallel() ? 1 : -1;
  }

  /** Whether its HEIGHT is this one, up to the digits of a file. */
  public boolean statesHeight(double height) {
    return Math.abs(action.number("HEIGHT") / height - 1) < 1e-3;
  }

  /** Whether anything but the bias at a hill's own centre sets its height. */
  public boolean hasOtherTempering() {
    return Stream.of("TARGET", "DAMPFACTOR", "TTBIASFACTOR", "RECT")
        .anyMatch(keyword -> action.value(keyword) != null);
  }

  /** The names of the grids from which its bias starts; one for each CV of a PBMETAD. */
  public List<String> startNames() {
    return action.list(isParallel() ? "GRID_RFILES" : "GRID_RFILE");
  }

  /** The grid from which the hills on these CVs start, if it is at hand. */
  public Optional<Path> startFile(List<String> cvs, Path hills, int replica) {
    int index = isParallel() ? action.list("ARG").indexOf(cvs.get(0)) : 0;
    if (index < 0 || index >= startNames().size()) {
      return Optional.empty();
    }
    String name = startNames().get(index);
    String numbered = name.replaceFirst("(\\.[^./]{1,4})?$", "." + replica + "$1");
    PlumedInput moved = new PlumedInput(hills, List.of(), Set.of());
    return Stream.of(numbered, name)
        .flatMap(form -> Stream.of(form, form + ".gz"))
        .flatMap(form -> Stream.of(moved.resolve(form), input.resolve(form)))
        .flatMap(Optional::stream)
        .findFirst();
  }

  /** Whether the run writes its grid over the one that it started from. */
  public boolean overwritesStart() {
    return action.list(isParallel() ? "GRID_WFILES" : "GRID_WFILE").equals(startNames());
  }

  /**
   * The grid on which it sums the hills on these CVs; null if it has none, if its keywords cannot
   * be read, or if the grid is beyond our limits.
   */
  public @Nullable Grid grid(List<Axis> cvs) {
    List<String> arguments = hasWildcards() && !isParallel() ? Axis.names(cvs) : action.list("ARG");
    if (cvs.size() > Limits.MODEL_CVS) {
      return null;
    }
    List<Axis> axes = new ArrayList<>();
    int[] counts = new int[cvs.size()];
    double nodes = 1;
    for (Axis cv : cvs) {
      int d = arguments.indexOf(cv.name());
      double min = entry("GRID_MIN", d, Double.NaN);
      double max = entry("GRID_MAX", d, Double.NaN);
      boolean adaptive =
          !Objects.requireNonNullElse(action.value("ADAPTIVE"), "NONE").equals("NONE");
      double usual =
          action.value("GRID_BIN") != null
              ? Double.POSITIVE_INFINITY
              : DEFAULT_SPACING * entry(adaptive ? "SIGMA_MIN" : "SIGMA", d, Double.NaN);
      double bins =
          Math.max(
              entry("GRID_BIN", d, 1), Math.ceil((max - min) / entry("GRID_SPACING", d, usual)));
      nodes *= bins + 1;
      if (!(max > min && bins >= 2 && bins < Limits.AXIS_NODES && nodes <= Limits.GRID_NODES)) {
        return null;
      }
      counts[axes.size()] = (int) bins;
      axes.add(cv.periodic() ? cv : Axis.bounded(cv.name(), min, max));
    }
    return Grid.withBins(axes, counts);
  }

  private double entry(String keyword, int index, double absent) {
    double[] numbers = action.numbers(keyword);
    return index >= 0 && index < numbers.length ? numbers[index] : absent;
  }
}
