package org.optbias.internal.fit;

import org.jspecify.annotations.Nullable;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.model.Committor;
import org.optbias.internal.model.Generator;
import org.optbias.internal.model.Lattice;
import org.optbias.internal.model.PassageTimes;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.reweight.Samples;

/**
 * A run's own test of its model: how often it went between the two sides of the barrier, and how
 * often diffusion with the model's D would have, in the density that the run really sampled.
 *
 * @param seen the transits in either direction
 * @param predicted those that the model expects the rows to show
 */
public record Transits(long seen, double predicted) {
  /**
   * A side ends where the passage time has changed by this share, so nearly all friction is
   * between.
   */
  private static final double SIDE = 0.02;

  /**
   * Rows a time h apart move a boundary by 0.5826 sqrt(2 D h) (Siegmund), and looks at a random
   * rate r by sqrt(D / r). The two agree if r is this over h.
   */
  private static final double LOOKS_PER_ROW = 1.473;

  /** A bias that keeps changing holds an exact model's run back by up to this factor. */
  private static final double TOLERATED = 1.3;

  /** The test of one passage; null where the rows hold no transit under one bias. */
  static @Nullable Transits of(
      Lattice lattice, EstimatedProblem.Evidence evidence, double step, PassageTimes.From passage) {
    Samples samples = evidence.weights().samples();
    if (samples.clock() != Samples.Clock.REAL || samples.windows().isPresent() || !(step > 0)) {
      return null;
    }
    double[] left = lattice.onStates(passage.field());
    boolean[] start = Fields.where(left.length, i -> left[i] >= (1 - SIDE) * passage.time());
    boolean[] end = Fields.where(left.length, i -> left[i] <= SIDE * passage.time());
    long seen = 0;
    long rows = 0;
    int side = 0;
    Grid grid = lattice.grid();
    for (Samples.Cursor sample = samples.cursor(); sample.next(); ) {
      side = sample.row() == sample.stretch().from() ? 0 : side;
      int state =
          grid.contains(sample.point()) ? lattice.stateOf(grid.nearest(sample.point())) : -1;
      if (state >= 0) {
        int now = start[state] ? -1 : end[state] ? 1 : side;
        seen += now * side < 0 ? 1 : 0;
        side = now;
        rows++;
      }
    }
    if (seen == 0) {
      return null;
    }
    Generator sampled = Generator.of(lattice, Fields.scaled(evidence.visited(), -1));
    double flux = Committor.observed(sampled, start, end, LOOKS_PER_ROW / step).flux();
    return new Transits(seen, 2 * flux * rows * step);
  }

  /** The predicted count over the seen one. */
  public double ratio() {
    return predicted / seen;
  }

  /** The standard error of its logarithm. */
  public double error() {
    return 1 / Math.sqrt((double) seen);
  }

  /** Whether the two counts agree. */
  public boolean passes() {
    return !fails() && !fallsBelow(1 / TOLERATED);
  }

  /** Whether the run was clearly slower than its model. */
  public boolean fails() {
    return exceeds(TOLERATED);
  }

  /** Whether the ratio is two standard errors above a factor. */
  boolean exceeds(double factor) {
    return Math.log(ratio() / factor) > 2 * error();
  }

  /** Whether the ratio is two standard errors below a factor. */
  boolean fallsBelow(double factor) {
    return Math.log(factor / ratio()) > 2 * error();
  }
}
