package org.optbias.internal.hills;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.optbias.internal.files.Folders;
import org.optbias.internal.format.plumed.HillsAction;
import org.optbias.internal.format.plumed.PlumedInput;
import org.optbias.internal.read.Copies;
import org.optbias.internal.read.RunFiles;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;

/** Decides which HILLS files make up one bias. */
public final class Histories {
  /** A part that continues a tempered run starts with hills lower than the run's first by this. */
  private static final double TEMPERED_DOWN = 0.95;

  /** Earlier hills that really acted cut the scatter of the later heights far more than this. */
  private static final double CLEARLY_BETTER = 0.2;

  /** Heights give kT to about a thousandth, so a match within this share is no accident. */
  private static final double SAME_TEMPERATURE = 0.004;

  /** Above this bias factor, g / (g - 1) is too near 1 to be told from a rounded temperature. */
  private static final double LARGEST_TOLD_FACTOR = 60;

  /** Heights that follow the law to within this share show no clipping that would matter. */
  private static final double EXACT_HEIGHTS = 0.002;

  private final Function<Path, Optional<PlumedInput>> inputOf;
  private final Notes notes;

  private Histories(Function<Path, Optional<PlumedInput>> inputOf, Notes notes) {
    this.inputOf = inputOf;
    this.notes = notes;
  }

  /**
   * Groups files into histories: walkers that share hills, consecutive parts of a run, and the CVs
   * of a PBMETAD. Copies count once.
   *
   * @param inputOf the input that wrote a file
   * @param kt the thermal energy; NaN if it is not known
   */
  public static List<BiasHistory> of(
      List<Hills> files, Function<Path, Optional<PlumedInput>> inputOf, double kt, Notes notes) {
    Histories histories = new Histories(inputOf, notes);
    return histories.group(files).stream()
        .map(history -> histories.asApplied(history, kt))
        .toList();
  }

  private Optional<HillsAction> action(Hills hills) {
    return HillsAction.behind(
        inputOf.apply(hills.file()).orElse(null), hills.file(), hills.names());
  }

  /** Whether one input gives the two files to different actions. */
  private boolean areApart(Hills first, Hills second) {
    Optional<HillsAction> own = action(first);
    Optional<HillsAction> other = action(second);
    return own.isPresent()
        && other.isPresent()
        && own.get().input().file().equals(other.get().input().file())
        && own.get().place() != other.get().place();
  }

  /** The history as its run applied it: clipped by its grid, on its starting bias, and to scale. */
  private BiasHistory asApplied(BiasHistory read, double kt) {
    BiasHistory history =
        action(read.hills())
            .map(action -> StartingBias.addTo(clipped(read), action, notes))
            .orElseGet(
                () ->
                    Tempering.of(read).scatter() > EXACT_HEIGHTS
                        ? GridInference.byHeights(read)
                        : read);
    double factor = history.hills().biasFactor()[0];
    if (history.isParallel()
        || factor > LARGEST_TOLD_FACTOR
        || !(factor > 1
            && Math.abs(Tempering.of(history).kt() / history.hills().share(0) / kt - 1)
                < SAME_TEMPERATURE)) {
      return history;
    }
    notes.warn(describeRescaling(history));
    return history.map(Hills::withOtherScale);
  }

  /** What the user is told of heights that are given their factor. */
  public static String describeRescaling(BiasHistory history) {
    return "The heights in "
        + Words.list(history.files())
        + " lack the factor gamma / (gamma - 1) with which PLUMED stores tempered hills, as when"
        + " another program wrote them, so they are multiplied by "
        + Words.number(1 / history.hills().share(0), 4)
        + ".";
  }

  private BiasHistory clipped(BiasHistory history) {
    return history.map(
        hills ->
            hills.summedOn(action(hills).map(action -> action.grid(hills.axes())).orElse(null)));
  }

  private List<BiasHistory> group(List<Hills> files) {
    Map<List<String>, List<Hills>> byCvs = new LinkedHashMap<>();
    for (Hills hills :
        Copies.distinct(
            files,
            (part, whole) -> part.isPartOf(whole) && !areApart(part, whole),
            Hills::file,
            notes)) {
      byCvs.computeIfAbsent(hills.names(), key -> new ArrayList<>()).add(hills);
    }
    List<BiasHistory> histories = new ArrayList<>();
    for (List<Hills> group : byCvs.values()) {
      histories.addAll(walkers(group.stream().filter(hills -> hills.clock().length > 0).toList()));
      histories.addAll(chains(group.stream().filter(hills -> hills.clock().length == 0).toList()));
    }
    return joinParallel(histories);
  }

  /** Walkers write to one folder. Files that each have a folder of their own were moved there. */
  private List<BiasHistory> walkers(List<Hills> files) {
    boolean moved =
        files.stream().map(hills -> Folders.of(hills.file())).distinct().count() == files.size();
    List<List<Hills>> groups = new ArrayList<>();
    for (Hills hills : files) {
      groups.stream()
          .filter(
              group -> moved || Folders.of(group.get(0).file()).equals(Folders.of(hills.file())))
          .filter(group -> group.stream().noneMatch(other -> areTwoActions(other, hills)))
          .findFirst()
          .ifPresentOrElse(
              group -> group.add(hills), () -> groups.add(new ArrayList<>(List.of(hills))));
    }
    return groups.stream().map(BiasHistory::shared).toList();
  }

  /** The files of one action differ only in the walker's number. */
  private static boolean areTwoActions(Hills first, Hills second) {
    List<Path> files = List.of(first.file(), second.file());
    return Folders.of(first.file()).equals(Folders.of(second.file()))
        && files.stream().allMatch(file -> RunFiles.replica(file) >= 0)
        && files.stream()
                .map(
                    file ->
                        String.valueOf(file.getFileName()).replaceFirst("\\.\\d+(\\.\\w+)?$", ""))
                .distinct()
                .count()
            > 1;
  }

  private List<BiasHistory> chains(List<Hills> files) {
    List<List<Hills>> chains = new ArrayList<>();
    for (Hills hills :
        files.stream().sorted(Comparator.comparingDouble(part -> part.time()[0])).toList()) {
      Optional<List<Hills>> earlier =
          chains.stream().filter(chain -> continues(chain, hills)).findFirst();
      if (earlier.isPresent()) {
        notes.remark(hills.file() + " continues " + earlier.get().get(0).file() + ".");
        earlier.get().add(hills);
      } else {
        chains.add(new ArrayList<>(List.of(hills)));
      }
    }
    return chains.stream().map(chain -> BiasHistory.single(Hills.join(chain))).toList();
  }

  private boolean continues(List<Hills> chain, Hills next) {
    Hills last = chain.get(chain.size() - 1);
    if (areApart(last, next)) {
      return false;
    }
    double start = last.time()[0];
    double end = last.time()[last.size() - 1];
    boolean later = next.time()[0] > (start + end) / 2 && next.time()[0] <= end + 10 * last.pace();
    if (next.biasFactor()[0] <= 1 || next.biasFactor()[0] != last.biasFactor()[0]) {
      return later && next.biasFactor()[0] == last.biasFactor()[0];
    }
    double first = chain.get(0).height()[0];
    if (next.height()[0] > TEMPERED_DOWN * first) {
      return later && Math.abs(next.height()[0] / first - 1) > 1e-9;
    }
    // Where the engine starts time again, only the heights show that the earlier hills acted.
    Hills joined = Hills.join(Stream.concat(chain.stream(), Stream.of(next)).toList());
    Tempering together =
        Tempering.from(clipped(BiasHistory.single(joined)), joined.size() - next.size());
    Tempering alone = Tempering.of(clipped(BiasHistory.single(next)));
    return later
        ? !(alone.lawful() && alone.scatter() < CLEARLY_BETTER * together.scatter())
        : together.scatter() < CLEARLY_BETTER * alone.scatter();
  }

  private List<BiasHistory> joinParallel(List<BiasHistory> histories) {
    List<BiasHistory> result = new ArrayList<>();
    List<BiasHistory> rest = new ArrayList<>(histories);
    while (!rest.isEmpty()) {
      BiasHistory first = rest.remove(0);
      List<BiasHistory> group = new ArrayList<>(List.of(first));
      for (BiasHistory other : rest) {
        if (inStep(first, other)
            && !areApart(first.hills(), other.hills())
            && group.stream().noneMatch(cv -> cv.names().equals(other.names()))) {
          group.add(other);
        }
      }
      // A PBMETAD shares each height among its CVs, so no file follows the law on its own.
      if (group.size() > 1
          && action(first.hills())
              .map(HillsAction::isParallel)
              .orElseGet(() -> group.stream().noneMatch(cv -> Tempering.of(cv).lawful()))) {
        rest.removeIf(
            other -> group.stream().anyMatch(cv -> cv.hills().file().equals(other.hills().file())));
        result.add(BiasHistory.parallel(trimmed(group)));
      } else {
        result.add(first);
      }
    }
    return result;
  }

  private static boolean inStep(BiasHistory first, BiasHistory other) {
    int common = Math.min(first.hills().size(), other.hills().size());
    return first.axes().size() == 1
        && other.axes().size() == 1
        && Folders.of(first.hills().file()).equals(Folders.of(other.hills().file()))
        && Arrays.equals(first.hills().time(), 0, common, other.hills().time(), 0, common);
  }

  /** A crash can leave the files of a PBMETAD with unequal lengths; the shortest leads. */
  private static List<BiasHistory> trimmed(List<BiasHistory> group) {
    int shortest = group.stream().mapToInt(BiasHistory::size).min().orElseThrow();
    return group.stream().sorted(Comparator.comparing(cv -> cv.size() > shortest)).toList();
  }
}
