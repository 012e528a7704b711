package org.optbias.internal.kinetics;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.optbias.Measurement;
import org.optbias.internal.fit.EstimatedModel;
import org.optbias.internal.fit.MissedMotion;
import org.optbias.internal.fit.TimeRange;
import org.optbias.internal.model.Model;
import org.optbias.internal.model.PassageTimes;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Threads;

/** The lowest saddle and the passage time for each ordered pair of basins. */
final class Transitions {
  private final EstimatedModel estimate;
  private final Model model;
  private final BasinCores basins;
  private final Uncertainty uncertainty;

  /** The lowest saddle of each joined pair, under its basins in rising order. */
  private final Map<List<Integer>, Saddle> saddles = new HashMap<>();

  private final Map<List<Integer>, Found> found = new HashMap<>();

  /** A transition, and those of its doubts that more sampling would remove. */
  private record Found(KineticsResult.Transition transition, List<String> sampling) {}

  Transitions(
      EstimatedModel estimate, BasinCores basins, Uncertainty uncertainty, Progress progress) {
    this.estimate = estimate;
    this.basins = basins;
    this.uncertainty = uncertainty;
    model = estimate.model();
    for (int from = 0; from < basins.size() - 1; from++) {
      Flood flood = new Flood(model.landscape(), basins.node(from), node -> true, node -> false);
      for (int to : basins.joinedWith(from)) {
        if (to > from) {
          saddles.put(
              List.of(from, to), Saddle.near(model.landscape(), flood.top(basins.node(to))));
        }
      }
    }
    for (int to = 0; to < basins.size() && basins.size() > 1; to++) {
      progress.report("solving for the passage times", (double) to / basins.size());
      addAllTo(to);
    }
  }

  private void addAllTo(int to) {
    PassageTimes times = basins.timesTo(to);
    // A range takes an elimination of its own, which in three CVs takes about a second.
    IntPredicate ranged =
        from -> model.grid().dimension() < 3 || Math.max(from, to) < Limits.BASINS_WITH_PATHS;
    IntStream.range(0, basins.size())
        .parallel()
        .filter(from -> from != to)
        .mapToObj(
            from ->
                basins.joined(from, to)
                    ? joined(from, to, times, ranged.test(from))
                    : apart(from, to))
        .toList()
        .forEach(one -> found.put(List.of(one.transition().from(), to), one));
  }

  /** Gives the transition between two joined basins its range, if it has none yet. */
  void addRange(int from, int to) {
    if (get(from, to).range() == null) {
      found.put(List.of(from, to), joined(from, to, basins.timesTo(to), true));
    }
  }

  private Found joined(int from, int to, PassageTimes times, boolean ranged) {
    Threads.stopIfCancelled();
    Notes own = new Notes();
    PassageTimes.From passage = times.from(basins.position(from));
    Saddle saddle = saddle(from, to);
    uncertainty.checkCrossings(from, to, own);
    double error = uncertainty.ofPassage(from, to, passage, own);
    List<String> sampling = own.doubts();
    TimeRange range =
        ranged
            ? TimeRange.of(
                basins.generator(to).lattice(),
                estimate.diffusion(),
                estimate.evidence(),
                passage,
                error)
            : null;
    if (range != null) {
      MissedMotion.check(range, estimate.evidence(), own);
    }
    return new Found(
        new KineticsResult.Transition(
            from,
            to,
            saddle.position(),
            new Measurement(
                model.kt() * (saddle.energy() - basins.bottom(from)),
                model.kt()
                    * uncertainty.ofEnergy(
                        saddle.node(), new int[] {basins.node(from)}, new double[] {1})),
            new Measurement(passage.time(), error * passage.time()),
            range,
            uncertainty.crossings(from, to),
            own.doubts()),
        sampling);
  }

  private Found apart(int from, int to) {
    Measurement unknown = new Measurement(Double.NaN, Double.NaN);
    List<String> doubt =
        List.of(
            estimate.evidence() == null
                ? "No path of finite free energy joins "
                    + Uncertainty.between(from, to)
                    + ", so they have no barrier and no passage time. Check the free energy, or"
                    + " widen "
                    + Setting.RANGE
                    + "."
                : "The region between "
                    + Uncertainty.between(from, to)
                    + " was never sampled, so their barrier and passage times are unknown. Run"
                    + " longer, print more often, or bias a CV that crosses that gap.");
    return new Found(
        new KineticsResult.Transition(
            from,
            to,
            new double[0],
            unknown,
            unknown,
            null,
            uncertainty.crossings(from, to),
            doubt),
        doubt);
  }

  /** The lowest saddle between two joined basins. */
  Saddle saddle(int from, int to) {
    return requireNonNull(saddles.get(List.of(Math.min(from, to), Math.max(from, to))));
  }

  KineticsResult.Transition get(int from, int to) {
    return requireNonNull(found.get(List.of(from, to))).transition();
  }

  /** The reasons why the run's sampling cannot carry a transition. */
  List<String> samplingDoubts(int from, int to) {
    return requireNonNull(found.get(List.of(from, to))).sampling();
  }

  /** The time in which two joined basins would relax by themselves. */
  double slowness(int from, int to) {
    return 1 / (1 / get(from, to).time().value() + 1 / get(to, from).time().value());
  }

  /** All of them, in the order of their first basin and then of their second. */
  List<KineticsResult.Transition> all() {
    return found.values().stream()
        .map(Found::transition)
        .sorted(
            Comparator.comparingInt(KineticsResult.Transition::from)
                .thenComparingInt(KineticsResult.Transition::to))
        .toList();
  }
}
