package org.optbias.internal.reweight;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.files.Folders;
import org.optbias.internal.format.plumed.HillsAction;
import org.optbias.internal.format.plumed.PlumedInput;
import org.optbias.internal.hills.BiasHistory;
import org.optbias.internal.hills.Hills;
import org.optbias.internal.hills.Timeline;
import org.optbias.internal.read.RunFiles;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Table;

/**
 * Finds the hills that acted on each trajectory. Hills whose centres lie on a trajectory belong to
 * it. Where that cannot be told, or they were laid in an earlier run, the input, the printed
 * biases, folders and replica numbers decide.
 */
final class HillsLinks {
  private final List<BiasHistory> histories;
  private final Function<Path, Optional<PlumedInput>> inputOf;
  private final double kt;
  private final Notes notes;

  /** Links among these histories; kT is NaN if it is not known. */
  HillsLinks(
      List<BiasHistory> histories,
      Function<Path, Optional<PlumedInput>> inputOf,
      double kt,
      Notes notes) {
    this.histories = histories;
    this.inputOf = inputOf;
    this.kt = kt;
    this.notes = notes;
  }

  /** The tables as walkers; the function gives a table's column of log weights, if it has one. */
  List<Walker> ofTables(List<Table> tables, Function<Table, @Nullable String> logWeight) {
    List<List<Timeline>> links = tables.stream().map(this::lyingOn).toList();
    List<BiasHistory> unmatched =
        histories.stream()
            .filter(history -> links.stream().noneMatch(own -> has(own, history)))
            .toList();
    List<Walker> walkers = new ArrayList<>();
    for (Table table : tables) {
      List<Timeline> own = links.get(walkers.size());
      List<BiasHistory> near =
          histories.size() == 1
              ? unmatched
              : RunFiles.nearest(unmatched, history -> history.hills().file(), table.file());
      addDeclared(table, own, near);
      for (BiasHistory history : near) {
        Timeline timeline = byName(history, table);
        if (!has(own, history)
            && (own.stream().noneMatch(line -> line.history().names().equals(history.names()))
                || givesColumn(timeline, table))) {
          own.add(timeline);
        }
      }
      walkers.add(walker(table, own, logWeight.apply(table)));
    }
    List<Walker> settled = FeltHills.settle(walkers, kt);
    histories.stream()
        .filter(history -> settled.stream().noneMatch(walker -> has(walker.timelines(), history)))
        .forEach(history -> sayLeftOut(history, settled));
    return settled;
  }

  /** Beside a trajectory with no input and no printed bias, nothing rules out that hills acted. */
  private void sayLeftOut(BiasHistory history, List<Walker> walkers) {
    String message =
        Words.list(history.files()) + " belongs to no bias of the COLVAR files and is left out.";
    if (walkers.stream()
        .filter(walker -> Folders.of(walker.file()).equals(Folders.of(history.hills().file())))
        .filter(walker -> walker.input() == null && walker.logWeight() == null)
        .anyMatch(walker -> walker.biasLabels().isEmpty())) {
      notes.doubt(
          message
              + " If it acted as a frozen bias, every result is wrong. Add the run's PLUMED input,"
              + " or list the run's files without it.");
    } else {
      notes.warn(message);
    }
  }

  /** The centres of the hills as walkers. Of biases that acted together, one gives the centres. */
  List<Walker> ofCentres(@Nullable String logWeight) {
    Comparator<BiasHistory> order =
        Comparator.<BiasHistory, Boolean>comparing(this::isDeclaredFrozen)
            .thenComparing(history -> -history.axes().size())
            .thenComparing(history -> -history.size());
    Map<Path, List<Walker>> byHistory = new HashMap<>();
    Set<Path> used = new HashSet<>();
    for (BiasHistory history : histories.stream().sorted(order).toList()) {
      List<Walker> walkers = new ArrayList<>();
      byHistory.put(history.hills().file(), walkers);
      for (BiasHistory.Member member :
          used.contains(history.hills().file())
              ? List.<BiasHistory.Member>of()
              : history.members()) {
        Timeline timeline = new Timeline(history, member);
        for (Table table : timeline.centres()) {
          List<Timeline> own = lyingOn(table);
          own.removeIf(line -> has(List.of(line), history));
          own.add(0, timeline);
          addDeclared(table, own, List.of());
          own.forEach(line -> used.add(line.history().hills().file()));
          walkers.add(walker(table, own, logWeight));
        }
      }
    }
    return FeltHills.settle(
        histories.stream()
            .flatMap(history -> byHistory.getOrDefault(history.hills().file(), List.of()).stream())
            .toList(),
        kt);
  }

  private boolean isDeclaredFrozen(BiasHistory history) {
    Hills hills = history.hills();
    return HillsAction.behind(inputOf.apply(hills.file()).orElse(null), hills.file(), hills.names())
        .filter(action -> action.isFrozen(hills.time()[0], Long.MAX_VALUE))
        .isPresent();
  }

  private Walker walker(Table table, List<Timeline> timelines, @Nullable String logWeight) {
    return new Walker(table, inputOf.apply(table.file()).orElse(null), timelines, logWeight);
  }

  private static boolean has(List<Timeline> timelines, BiasHistory history) {
    return timelines.stream()
        .anyMatch(line -> line.history().hills().file().equals(history.hills().file()));
  }

  private List<Timeline> lyingOn(Table table) {
    List<Timeline> timelines = new ArrayList<>();
    for (BiasHistory history : histories) {
      history.members().stream()
          .map(member -> new Timeline(history, member))
          .filter(line -> line.agreement(table) > Timeline.LAID_HERE)
          .findFirst()
          .ifPresent(timelines::add);
    }
    return timelines;
  }

  /**
   * Adds the hills that an action of the table's input names, if it has none yet. A frozen bias can
   * have the hills of any run here; another only those that lie near and on no other trajectory.
   */
  private void addDeclared(Table table, List<Timeline> own, List<BiasHistory> near) {
    for (HillsAction action : HillsAction.all(inputOf.apply(table.file()).orElse(null))) {
      List<BiasHistory> named =
          (action.isFrozen(table.startTime(), table.rows()) && action.startNames().isEmpty()
                  ? histories
                  : near)
              .stream().filter(history -> !has(own, history) && isOf(action, history)).toList();
      if (own.stream().noneMatch(line -> isOf(action, line.history()))) {
        (named.size() == 1
                ? named
                : RunFiles.nearest(named, history -> history.hills().file(), table.file()))
            .stream().findFirst().ifPresent(history -> own.add(byName(history, table)));
      }
    }
  }

  private static boolean isOf(HillsAction action, BiasHistory history) {
    return action.actsOn(history.names()) && action.names(history.hills().file());
  }

  private boolean givesColumn(Timeline timeline, Table table) {
    List<int[]> counts = timeline.counts(table);
    return BiasColumns.labels(table.fields()).stream()
        .anyMatch(
            label ->
                FeltHills.relativeError(timeline, counts, table, label, kt)
                    < HillsPairing.REPRODUCES);
  }

  private static Timeline byName(BiasHistory history, Table table) {
    return new Timeline(
        history,
        history.members().stream()
            .filter(own -> RunFiles.replica(own.hills().file()) == RunFiles.replica(table.file()))
            .findFirst()
            .orElse(history.members().get(0)));
  }
}
