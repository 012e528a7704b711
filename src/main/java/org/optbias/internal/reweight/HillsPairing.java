package org.optbias.internal.reweight;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.format.plumed.HillsAction;
import org.optbias.internal.hills.BiasHistory;
import org.optbias.internal.hills.Timeline;
import org.optbias.internal.table.Table;

/**
 * Gives each timeline of a trajectory its own action and its own printed column, so that no bias is
 * removed twice and none is lost. A column that the hills reproduce counts first, then the FILE of
 * an action, then what is left.
 */
final class HillsPairing {
  /** Hills that give a column to within this share are that bias, however roughly. */
  private static final double RESEMBLES = 0.25;

  /** Only this close a match overrules the name of the file: two METADs can look much alike. */
  static final double REPRODUCES = 0.02;

  private record Match(int timeline, String label, double error) {}

  private final Walker walker;
  private final Table table;
  private final double kt;
  private final List<GrowingBias> biases = new ArrayList<>();

  private HillsPairing(Walker walker, double kt) {
    this.walker = walker;
    this.kt = kt;
    table = walker.table();
    for (Timeline timeline : walker.timelines()) {
      biases.add(new GrowingBias(List.of(), null, timeline, timeline.counts(table)));
    }
  }

  /** One bias for each of the walker's timelines, in their order. */
  static List<GrowingBias> of(Walker walker, double kt) {
    HillsPairing pairing = new HillsPairing(walker, kt);
    pairing.byValues();
    for (boolean named : new boolean[] {true, false}) {
      for (int t = 0; t < pairing.biases.size(); t++) {
        pairing.byAction(t, named);
      }
    }
    for (int t = 0; t < pairing.biases.size(); t++) {
      pairing.byElimination(t);
    }
    return pairing.biases;
  }

  static boolean looksLikeMetad(String label) {
    return label.toLowerCase(Locale.ROOT).matches(".*(meta|mtd).*|pb");
  }

  private BiasHistory history(int t) {
    return walker.timelines().get(t).history();
  }

  /** The actions that can have laid a timeline's hills. */
  private Stream<HillsAction> candidates(int t) {
    return HillsAction.all(walker.input()).stream().filter(own -> own.actsOn(history(t).names()));
  }

  private Optional<HillsAction> candidate(int t, String label) {
    return candidates(t).filter(own -> own.action().label().equals(label)).findFirst();
  }

  private boolean isTaken(String label) {
    return biases.stream().anyMatch(bias -> bias.labels().contains(label));
  }

  private void byValues() {
    List<Match> matches = new ArrayList<>();
    for (int t = 0; t < biases.size(); t++) {
      Timeline timeline = walker.timelines().get(t);
      List<HillsAction> naming = candidates(t).filter(own -> own.names(timeline.file())).toList();
      for (String label : walker.biasLabels()) {
        Optional<HillsAction> action = candidate(t, label);
        if (action.isPresent() || walker.action(label).isEmpty()) {
          double error =
              FeltHills.relativeError(timeline, biases.get(t).counts(), table, label, kt);
          boolean againstName =
              action.isPresent() && !naming.isEmpty() && !naming.contains(action.get());
          if (error < (againstName ? REPRODUCES : RESEMBLES)) {
            matches.add(new Match(t, label, error));
          }
        }
      }
    }
    matches.sort(Comparator.comparingDouble(Match::error));
    for (Match match : matches) {
      if (!isTaken(match.label()) && fitsBeside(match.timeline(), match.label())) {
        give(
            match.timeline(),
            match.label(),
            candidate(match.timeline(), match.label()).orElse(null));
      }
    }
  }

  /** A bias can change its label at a restart, but two columns of one row are two biases. */
  private boolean fitsBeside(int t, String label) {
    return table.blocks().stream()
        .map(block -> BiasColumns.labels(block.fields()))
        .noneMatch(
            own -> own.contains(label) && biases.get(t).labels().stream().anyMatch(own::contains));
  }

  private void give(int t, @Nullable String label, @Nullable HillsAction action) {
    GrowingBias bias = biases.get(t);
    biases.set(
        t,
        new GrowingBias(
            Stream.concat(bias.labels().stream(), Stream.ofNullable(label)).toList(),
            bias.action() == null ? action : bias.action(),
            bias.timeline(),
            bias.counts()));
  }

  private void byAction(int t, boolean named) {
    if (biases.get(t).action() != null) {
      return;
    }
    Timeline timeline = walker.timelines().get(t);
    List<HillsAction> free = new ArrayList<>(candidates(t).toList());
    biases.stream().map(GrowingBias::action).forEach(free::remove);
    free.stream()
        .filter(own -> !named || own.names(timeline.file()))
        .filter(own -> fitsBeside(t, own.action().label()))
        .min(Comparator.comparing(own -> own.isFrozen(table.startTime(), table.rows())))
        .ifPresent(
            own -> {
              String label = own.action().label();
              give(t, walker.biasLabels().contains(label) ? label : null, own);
            });
  }

  /** Hills that reproduce no column may still be printed, in one that no action accounts for. */
  private void byElimination(int t) {
    HillsAction action = biases.get(t).action();
    if (!biases.get(t).labels().isEmpty()) {
      return;
    }
    List<String> free =
        walker.biasLabels().stream()
            .filter(label -> !isTaken(label) && walker.action(label).isEmpty())
            .filter(label -> !BiasColumns.looksLikeOpes(table, label))
            .filter(
                label ->
                    !label.startsWith("@") || action == null || action.action().label().isEmpty())
            .toList();
    free.stream()
        .filter(label -> table.fields().contains(label + ".rbias") || looksLikeMetad(label))
        .findFirst()
        .or(() -> free.stream().filter(label -> grows(t, label)).findFirst())
        .ifPresent(label -> give(t, label, null));
  }

  private boolean grows(int t, String label) {
    return BiasRise.of(table, history(t).axes(), label + ".bias", kt).grows();
  }
}
