package org.optbias.internal.fes;

import java.util.List;
import org.optbias.InputException;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Region;
import org.optbias.internal.numerics.Fields;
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

  /** The error of the whole run's difference. */
  default double differenceError(Snapshot last) {
    return last.error();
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
