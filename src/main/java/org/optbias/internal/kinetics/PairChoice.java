package org.optbias.internal.kinetics;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.formula.Angles;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Region;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/**
 * Which two basins get a committor and frames of their transition state.
 *
 * @param indices the two, counted from 0; empty to go by the start and the target
 * @param start a point in the first; empty for the lowest basin other than the second
 * @param target a condition that holds at the bottom of the second; null for the basin whose
 *     exchange with the first is the slowest
 */
public record PairChoice(List<Integer> indices, double[] start, @Nullable String target) {
  /** Basins behind one barrier relax with the start within this factor of each other. */
  private static final double AS_SLOW = 2;

  /** Refuses a choice that no model can meet, before any work is done. */
  public void check() {
    if (!indices.isEmpty() && (indices.size() != 2 || indices.get(0).equals(indices.get(1)))) {
      throw new InputException(
          Setting.PAIR + " takes the numbers of two different basins, such as 0 and 2");
    }
    if (!indices.isEmpty() && (start.length > 0 || target != null)) {
      throw new InputException(
          "choose the basins with "
              + Setting.PAIR
              + ", or with "
              + Setting.START
              + " and "
              + Setting.TARGET
              + ", not both");
    }
  }

  /**
   * The two basins; none if nothing was asked for and no two are joined.
   *
   * @param slowness the time in which two joined basins would relax by themselves
   */
  int[] among(BasinCores basins, ToDoubleBiFunction<Integer, Integer> slowness) {
    if (indices.stream().anyMatch(index -> index < 0 || index >= basins.size())) {
      throw refusal(Setting.PAIR + " names a basin that is not there", basins);
    }
    int first = !indices.isEmpty() ? indices.get(0) : start.length > 0 ? atStart(basins) : -1;
    int second =
        !indices.isEmpty() ? indices.get(1) : target != null ? inTarget(basins, target, first) : -1;
    int from =
        first >= 0
            ? first
            : IntStream.range(0, basins.size())
                .filter(
                    k ->
                        second < 0
                            ? basins.joinedWith(k).length > 1
                            : k != second && basins.joined(k, second) && !holds(basins, k))
                .findFirst()
                .orElse(-1);
    int to = second >= 0 || from < 0 ? second : slowest(basins, from, slowness);
    if (from >= 0 && to >= 0 && basins.joined(from, to)) {
      return new int[] {from, to};
    }
    if (first >= 0 || second >= 0) {
      throw refusal(
          "the samples join no two basins of that choice, so it has no path and no committor; run"
              + " longer, or choose others",
          basins);
    }
    return new int[0];
  }

  /**
   * The lowest of the basins that exchange with one about as slowly as any that matters; -1 if
   * none.
   */
  private static int slowest(
      BasinCores basins, int from, ToDoubleBiFunction<Integer, Integer> slowness) {
    int[] all = Arrays.stream(basins.joinedWith(from)).filter(k -> k != from).toArray();
    int[] low = Arrays.stream(all).filter(basins::matters).toArray();
    int[] others = low.length > 0 ? low : all;
    double longest =
        Arrays.stream(others).mapToDouble(k -> slowness.applyAsDouble(from, k)).max().orElse(0);
    return Arrays.stream(others)
        .filter(k -> !(slowness.applyAsDouble(from, k) < longest / AS_SLOW))
        .findFirst()
        .orElse(-1);
  }

  private int atStart(BasinCores basins) {
    Grid grid = basins.landscape().grid();
    if (start.length != grid.dimension()) {
      throw new InputException(
          Setting.START + " needs one number for each of " + Words.list(Axis.names(grid.axes())));
    }
    IntStream.range(0, start.length).forEach(d -> Angles.requireNear(grid.axis(d), start[d]));
    int node = grid.nearest(start);
    return IntStream.range(0, basins.size())
        .filter(k -> grid.contains(start) && basins.membership(k)[node] > 0)
        .boxed()
        .max(Comparator.comparingDouble(k -> basins.membership(k)[node]))
        .orElseThrow(
            () ->
                refusal(
                    "the start ("
                        + grid.describe(start)
                        + ") is not in the sampled part of any basin",
                    basins));
  }

  private int inTarget(BasinCores basins, String condition, int other) {
    return IntStream.range(0, basins.size())
        .filter(k -> k != other && holds(basins, k))
        .findFirst()
        .orElseThrow(
            () ->
                refusal(
                    "the target "
                        + Words.quote(condition)
                        + " holds the bottom of no basin"
                        + (other < 0 ? "" : " but the start's"),
                    basins));
  }

  private boolean holds(BasinCores basins, int basin) {
    return target != null
        && new Region(target, basins.landscape().grid().axes())
            .contains(basins.position(basin).clone());
  }

  private static InputException refusal(String fault, BasinCores basins) {
    return new InputException(
        fault
            + ". The basins are "
            + IntStream.range(0, basins.size())
                .mapToObj(k -> k + " at " + basins.landscape().grid().describe(basins.position(k)))
                .collect(Collectors.joining("; ")));
  }
}
