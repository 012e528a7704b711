package org.optbias.internal.hills;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.optbias.internal.files.Folders;
import org.optbias.internal.read.Copies;
import org.optbias.internal.support.Notes;

/** Decides which HILLS files make up one bias. */
public final class Histories {
  /** A part that continues a tempered run starts with hills lower than the run's first by this. */
  private static final double TEMPERED_DOWN = 0.95;

  private Histories() {}

  /**
   * Groups files into histories: walkers that share hills, consecutive parts of a run, and the CVs
   * of a PBMETAD. Copies count once.
   *
   * @param isParallel whether the run's input says that this file is from a PBMETAD
   */
  public static List<BiasHistory> of(List<Hills> files, Predicate<Hills> isParallel, Notes notes) {
    Map<List<String>, List<Hills>> byCvs = new LinkedHashMap<>();
    for (Hills hills : Copies.distinct(files, Hills::isPrefixOf, Hills::file, notes)) {
      byCvs.computeIfAbsent(hills.names(), key -> new ArrayList<>()).add(hills);
    }
    List<BiasHistory> histories = new ArrayList<>();
    for (List<Hills> group : byCvs.values()) {
      histories.addAll(walkers(group.stream().filter(hills -> hills.clock().length > 0).toList()));
      histories.addAll(
          chains(group.stream().filter(hills -> hills.clock().length == 0).toList(), notes));
    }
    return joinParallel(histories, isParallel);
  }

  /** Walkers write to one folder. Files that each have a folder of their own were moved there. */
  private static List<BiasHistory> walkers(List<Hills> files) {
    Map<Path, List<Hills>> byFolder = new LinkedHashMap<>();
    files.forEach(
        hills ->
            byFolder
                .computeIfAbsent(Folders.of(hills.file()), key -> new ArrayList<>())
                .add(hills));
    Collection<List<Hills>> groups =
        byFolder.size() == files.size() && !files.isEmpty() ? List.of(files) : byFolder.values();
    return groups.stream().map(BiasHistory::shared).toList();
  }

  private static List<BiasHistory> chains(List<Hills> files, Notes notes) {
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

  private static boolean continues(List<Hills> chain, Hills next) {
    Hills last = chain.get(chain.size() - 1);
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
    return later || !Tempering.of(BiasHistory.single(next)).lawful();
  }

  private static List<BiasHistory> joinParallel(
      List<BiasHistory> histories, Predicate<Hills> isParallel) {
    List<BiasHistory> result = new ArrayList<>();
    List<BiasHistory> rest = new ArrayList<>(histories);
    while (!rest.isEmpty()) {
      BiasHistory first = rest.remove(0);
      List<BiasHistory> group = new ArrayList<>(List.of(first));
      for (BiasHistory other : rest) {
        if (inStep(first, other)
            && group.stream().noneMatch(cv -> cv.names().equals(other.names()))) {
          group.add(other);
        }
      }
      // A PBMETAD shares each height among its CVs, so no file follows the law on its own.
      if (group.size() > 1
          && (isParallel.test(first.hills())
              || group.stream().noneMatch(cv -> Tempering.of(cv).lawful()))) {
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
