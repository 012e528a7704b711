package org.optbias.internal.fes;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.format.plumed.PlumedInput;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Region;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.sampling.Exchanges;
import org.optbias.internal.support.Words;

/** Gives the free-energy surface after any share of a run. */
public interface SurfaceSource {
  /**
   * The surface at one moment.
   *
   * @param time the time of the last row or hill that it uses
   * @param surface the surface
   * @param difference the free energy of the second region less that of the first; NaN without
   *     regions
   * @param error its standard error; NaN if this source has none
   */
  record Snapshot(double time, Surface surface, double difference, double error) {}

  /** The surface from the opening share of the run, which is above 0 and up to 1. */
  Snapshot after(double share);

  /** What a surface is made from. */
  enum Kind {
    SAMPLES,
    HILLS,
    OPES_STATE
  }

  /**
   * The data behind a surface.
   *
   * @param kind what they are
   * @param axes their CVs
   * @param count their number
   * @param effective their effective number
   */
  record Origin(Kind kind, List<Axis> axes, long count, double effective) {}

  /** What the surface is made from. */
  Origin origin();

  /** The number of samples at each node of the surface; empty if it is not made from samples. */
  default double[] counts() {
    return new double[0];
  }

  /** The error of the whole run's difference. */
  default double differenceError(Snapshot last) {
    return last.error();
  }

  /**
   * What a report shows of the run behind a surface.
   *
   * @param cvs each CV of each trajectory
   * @param timed whether their times are real, and not numbers of rows
   * @param start the running time at which the part that is used begins
   * @param end the running time at which it ends
   * @param integrated whether the weights are from mean-force integration
   * @param input the PLUMED input, if it is known
   * @param files the run's files
   */
  record Traces(
      List<Trace> cvs,
      boolean timed,
      double start,
      double end,
      boolean integrated,
      @Nullable PlumedInput input,
      List<Path> files) {}

  /** The run behind the surface. */
  Traces traces();

  /** At how many moments a report follows the surface: 1 if it has no past, or a multiple of 4. */
  int moments();

  /** The error of the difference of two regions of the surface, given its value at each moment. */
  double error(Exchanges.Pair regions, double[] values);

  /** The error of such a difference against the length of the blocks. */
  BlockErrors blocks(Exchanges.Pair regions, double[] values);

  /** The same for the user's regions. */
  BlockErrors blocks(double[] values);

  /** Two regions on a grid, which must not be the same there. */
  static Exchanges.Pair pair(List<Region> regions, Grid grid) {
    String name = Words.quote(regions.get(0).text()) + " and " + Words.quote(regions.get(1).text());
    Exchanges.Pair pair =
        new Exchanges.Pair(name, regions.get(0).shares(grid), regions.get(1).shares(grid));
    if (Fields.max(pair.first()) > 0 && Arrays.equals(pair.first(), pair.second())) {
      throw new InputException(
          "the regions "
              + name
              + " hold the same places, so they have no difference; check their numbers and their"
              + " units");
    }
    return pair;
  }

  /** The probability of a region, given each node's. It must not be zero. */
  static double probability(double[] mass, double[] shares, Region region) {
    double probability = Fields.dot(mass, shares);
    if (!(probability > 0)) {
      throw new InputException(
          "the region "
              + Words.quote(region.text())
              + " is empty or never sampled; check its numbers and their units");
    }
    return probability;
  }
}
