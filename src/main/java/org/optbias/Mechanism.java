package org.optbias;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.optbias.internal.command.kinetics.KineticsJob;
import org.optbias.internal.kinetics.KineticsResult;

/**
 * The basins of a model and the transitions between them, in the run's units. It writes a folder.
 */
public final class Mechanism extends Result {
  private final KineticsJob job;

  /**
   * A basin.
   *
   * @param position its lowest point
   * @param freeEnergy F there, above the lowest basin
   * @param population its share of the probability
   */
  public record Basin(List<Double> position, Measurement freeEnergy, Measurement population) {}

  /**
   * The passage from one basin to another. Its figures are NaN if no samples join the two.
   *
   * @param from the first basin, counted from 0
   * @param to the second
   * @param saddle the lowest saddle between them; empty if there is none
   * @param barrier F there, less F at the bottom of the first
   * @param passageTime the mean time from that bottom to within 1 kT of the bottom of the second
   * @param passageTimeRange the ends of the range that holds the real system's time, as {@link
   *     Fit#mfptUnbiasedRange} has them; in three CVs they are NaN where there are no channels
   * @param channels the ways between them, the busiest first; empty unless both are among the
   *     lowest four basins or are the chosen pair
   * @param doubts the reasons to distrust this transition
   */
  public record Transition(
      int from,
      int to,
      List<Double> saddle,
      Measurement barrier,
      Measurement passageTime,
      List<Double> passageTimeRange,
      List<Channel> channels,
      List<String> doubts) {}

  /**
   * One way between two basins.
   *
   * @param share its share of the transitions
   * @param saddle its highest point
   * @param path the points of the minimum free-energy path through it
   */
  public record Channel(Measurement share, List<Double> saddle, List<List<Double>> path) {}

  Mechanism(KineticsJob job) {
    super(job.outcome());
    this.job = job;
  }

  private static List<Double> listed(double[] values) {
    return Arrays.stream(values).boxed().toList();
  }

  /** The basins, the lowest first. */
  public List<Basin> basins() {
    return job.result().basins().stream()
        .map(
            basin ->
                new Basin(
                    listed(basin.well().position()), basin.well().energy(), basin.population()))
        .toList();
  }

  /** The transitions, one for each ordered pair of basins. */
  public List<Transition> transitions() {
    return job.result().transitions().stream().map(this::typed).toList();
  }

  /**
   * The transition from one basin to another.
   *
   * @throws IllegalArgumentException unless those are two different basins
   */
  public Transition transition(int from, int to) {
    return transitions().stream()
        .filter(one -> one.from() == from && one.to() == to)
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "there is no transition from basin " + from + " to basin " + to));
  }

  private Transition typed(KineticsResult.Transition one) {
    return new Transition(
        one.from(),
        one.to(),
        listed(one.saddle()),
        one.barrier(),
        one.time(),
        listed(one.ends()),
        job.result().route(one.from(), one.to()).stream()
            .flatMap(
                route ->
                    route.channels().stream()
                        .map(channel -> typed(channel, route.from() != one.from())))
            .toList(),
        one.doubts());
  }

  private static Channel typed(KineticsResult.Channel channel, boolean backward) {
    int count = channel.path().progress().length;
    return new Channel(
        channel.share(),
        listed(channel.saddle()),
        IntStream.range(0, count)
            .mapToObj(k -> listed(channel.path().point(backward ? count - 1 - k : k)))
            .toList());
  }

  /** The slowest relaxation times, the slowest first. */
  public List<Measurement> relaxationTimes() {
    return job.result().relaxations().stream().map(KineticsResult.Relaxation::time).toList();
  }

  /** The transition between the chosen pair of basins; empty if no two are joined. */
  public Optional<Transition> chosen() {
    return job.result().chosen().map(route -> transition(route.from(), route.to()));
  }

  /**
   * The chosen pair's committor, as PLUMED interpolates its grid: 0 in the first basin, 1 in the
   * second.
   */
  public Optional<Field> committor() {
    return job.committor().map(table -> Field.of(table, 0));
  }

  /** What {@link #write} puts in a folder, and the commands that extract the frames from there. */
  public String describeFiles(Path folder) {
    return job.describeFiles(folder);
  }
}
