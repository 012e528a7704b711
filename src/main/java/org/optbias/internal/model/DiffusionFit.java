package org.optbias.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Units;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.numerics.Matrices;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/**
 * Estimates D(z) from increments. Each CV's mean coefficient comes from its own {@link LagChoice};
 * the local mean product of increments, placed at their midpoints, gives the shape.
 *
 * @param diffusion the estimate
 * @param lags how each CV's lag was chosen; empty if D was given
 * @param step the time between rows
 * @param relativeError the relative error of D's overall size
 */
public record DiffusionFit(
    Diffusion diffusion, List<LagChoice> lags, double step, double relativeError) {
  /** With fewer, M is uncertain by more than a quarter. */
  private static final int FEWEST_INCREMENTS = 30;

  /** The scatter over this many shares of the run gives D's error to a quarter. */
  private static final int ERROR_SHARES = 8;

  /** The widest kernel, as a share of an axis; one that is wider sees a constant. */
  private static final double WIDEST = 0.25;

  /**
   * A local mean of this many squared steps is good to a third, so fewer do not outvote a wider
   * one.
   */
  private static final double PRIOR_SAMPLES = 20;

  /** Keeps CVs that move almost in step from needing lattice edges longer than six cells. */
  private static final double LEAST_CORRELATION_EIGENVALUE = 0.03;

  /**
   * D(z) stays above this share of the mean D, so that noise in a thin place cannot block a path.
   */
  private static final double LEAST_RELATIVE = 0.03;

  /** That floor rises by this times the jitter's share of M, since taking jitter off adds noise. */
  private static final double FLOOR_PER_JITTER = 0.3;

  /** At least this share of M counts as diffusion, so local noise is amplified fivefold at most. */
  private static final double LEAST_DIFFUSIVE = 0.2;

  /** With less diffusion in M, the jitter's correlations would show in D's, and are taken off. */
  private static final double CLEAN = 0.85;

  /** They can be taken off only if M grows by this factor, or its growth is mostly noise. */
  private static final double CLEAR_GROWTH = 1.2;

  /**
   * The narrowest kernel, in cells: steps are binned to the nearest node, which this smooths over.
   */
  private static final double NARROWEST = 1.5;

  /** A given tensor is singular to the lattice if a correlation eigenvalue is below this. */
  private static final double SINGULAR = 1e-3;

  /** A tensor that the user gave: one number, the diagonal, or all entries row by row. */
  public static DiffusionFit given(Grid grid, double[] values) {
    int n = grid.dimension();
    if (values.length != 1 && values.length != n && values.length != n * n) {
      throw new InputException(
          Setting.DIFFUSION
              + " has "
              + values.length
              + " numbers; give 1, one for each of "
              + Words.list(Axis.names(grid.axes()))
              + ", or the whole tensor row by row");
    }
    double[][] tensor = new double[n][];
    Arrays.setAll(
        tensor,
        i ->
            Fields.of(
                n,
                j ->
                    values.length > n
                        ? values[i * n + j]
                        : i == j ? values[i % values.length] : 0));
    double[][] failure =
        Matrices.mapEigenvalues(Matrices.correlation(tensor), value -> value > SINGULAR ? 0 : 1);
    for (int i = 0; i < n * n; i++) {
      if (!(tensor[i / n][i / n] > 0)
          || failure[i / n][i % n] != 0
          || tensor[i / n][i % n] != tensor[i % n][i / n]) {
        throw new InputException(
            Setting.DIFFUSION
                + " must be positive, and a whole tensor symmetric and positive definite");
      }
    }
    return new DiffusionFit(Diffusion.constant(grid, tensor), List.of(), Double.NaN, 0);
  }

  /** The same estimate with D times a factor. */
  public DiffusionFit scaled(double factor) {
    double[][][] entries = diffusion.entries();
    return new DiffusionFit(
        Diffusion.of(entries.length, (i, j) -> Fields.scaled(entries[i][j], factor)),
        lags,
        step,
        relativeError);
  }

  /** Estimates D on a grid, at a given lag or, if that is null, at those that the data suggest. */
  public static DiffusionFit of(
      Samples samples, Grid grid, @Nullable String lag, Units units, Notes notes) {
    if (samples.clock() != Samples.Clock.REAL) {
      throw new InputException(
          samples.clock() == Samples.Clock.MISSING
              ? "the table has no time column, so D cannot be estimated; add "
                  + Setting.TIMESTEP
                  + " or "
                  + Setting.DIFFUSION
              : "replicas swap configurations at times that no file records, so D cannot be"
                  + " estimated from their rows; add "
                  + Setting.DIFFUSION);
    }
    Paths paths = Paths.of(samples);
    if (paths.count(3) < FEWEST_INCREMENTS) {
      throw new InputException(
          "too few rows are evenly spaced in time to estimate D; add "
              + Setting.DIFFUSION
              + ", or give a longer run");
    }
    int given =
        lag == null ? 0 : rows(paths, units.span(Setting.LAG.toString(), lag, 0), units, notes);
    List<LagChoice> lags = new ArrayList<>();
    for (int d = 0; d < grid.dimension(); d++) {
      LagChoice own = LagChoice.of(paths, d, spread(samples, d));
      lags.add(given > 0 ? own.at(paths, d, given) : own);
      if (!(lags.get(d).coefficient() > 0)) {
        throw new InputException(
            grid.axis(d).name()
                + " does not move between rows, so it has no D; leave it out with "
                + Setting.CV
                + ", or add "
                + Setting.DIFFUSION);
      }
    }
    return new DiffusionFit(
        field(paths, grid, lags), lags, paths.step(), relativeError(paths, lags));
  }

  private static int rows(Paths paths, double lag, Units units, Notes notes) {
    String step = units.describeTime(paths.step());
    double rows = Math.rint(lag / paths.step());
    if (rows < 1) {
      throw new InputException(
          Setting.LAG
              + " is "
              + units.describeTime(lag)
              + ", but the rows are "
              + step
              + " apart; give at least that");
    }
    if (rows > Limits.LAG_ROWS || paths.count(3 * (int) rows) < FEWEST_INCREMENTS * rows) {
      throw new InputException(
          Setting.LAG
              + " is "
              + units.describeTime(lag)
              + ", too long for this run: it must be at most "
              + Limits.LAG_ROWS
              + " rows, and the run must hold "
              + FEWEST_INCREMENTS
              + " such lags without a break; give a shorter one");
    }
    if (Math.abs(rows * paths.step() / lag - 1) > 0.01) {
      notes.warn(
          "The rows are "
              + step
              + " apart, so "
              + Setting.LAG
              + " is rounded to "
              + units.describeTime(rows * paths.step())
              + ".");
    }
    return (int) rows;
  }

  /** The root mean square distance between random pairs of samples, over the square root of 2. */
  private static double spread(Samples samples, int d) {
    DoubleStream.Builder builder = DoubleStream.builder();
    for (Samples.Cursor sample = samples.cursor(400); sample.next(); ) {
      builder.add(sample.point()[d]);
    }
    double[] values = builder.build().toArray();
    Axis axis = samples.axes().get(d);
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      for (int j = i % 8; j < values.length; j += 8) {
        double gap = axis.difference(values[i], values[j]);
        sum += 4 * gap * gap;
      }
    }
    return Math.sqrt(sum) / values.length;
  }

  private static double relativeError(Paths paths, List<LagChoice> lags) {
    double[] ratios = new double[ERROR_SHARES];
    for (int s = 0; s < ERROR_SHARES; s++) {
      Paths share = paths.share(s, ERROR_SHARES);
      for (int d = 0; d < lags.size(); d++) {
        LagChoice lag = lags.get(d);
        double own =
            !lag.saturated()
                ? LagChoice.coefficient(share, d, lag.lag()) / lag.coefficient()
                : share.product(d, d, 1) / paths.product(d, d, 1);
        ratios[s] += own / lags.size();
      }
    }
    double[] centred = Fields.centred(ratios);
    double error = Math.sqrt(Fields.dot(centred, centred) / (ERROR_SHARES * (ERROR_SHARES - 1)));
    // Taking off a well or a jitter is an extrapolation to a lag of 0, and good to about half its
    // size.
    double correction =
        IntStream.range(0, lags.size())
                .filter(
                    d ->
                        lags.get(d).reason() == LagChoice.Reason.STEEPEST
                            && lags.get(d).coasting() == 0)
                .mapToDouble(
                    d ->
                        Math.abs(
                            Math.log(
                                2
                                    * paths.step()
                                    * lags.get(d).coefficient()
                                    / lags.get(d).squares()[0])))
                .sum()
            / lags.size();
    return Math.hypot(
        Double.isFinite(error) ? error : 2 / Math.sqrt((double) paths.count(1)), correction / 2);
  }

  private static Diffusion field(Paths paths, Grid grid, List<LagChoice> lags) {
    int n = grid.dimension();
    int lag = lags.stream().mapToInt(LagChoice::lag).max().orElseThrow();
    double[][] products = Matrices.of(n, (i, j) -> paths.product(i, j, lag));
    double[][] later = Matrices.of(n, (i, j) -> paths.product(i, j, 2 * lag));
    // The share of M that is diffusion, the rest being the offset from libration.
    double[] diffusive =
        Fields.of(
            n,
            d ->
                Math.max(
                    LEAST_DIFFUSIVE,
                    Math.min(
                        1, 2 * lags.get(d).coefficient() * lag * paths.step() / products[d][d])));
    boolean jitter =
        Fields.min(diffusive) < CLEAN
            && lags.stream().noneMatch(LagChoice::saturated)
            && IntStream.range(0, n).allMatch(d -> later[d][d] > CLEAR_GROWTH * products[d][d]);
    double[][] mean =
        Matrices.mapEigenvalues(
            Matrices.correlation(
                jitter ? Matrices.of(n, (i, j) -> later[i][j] - products[i][j]) : products),
            value -> Math.max(value, LEAST_CORRELATION_EIGENVALUE));
    Smoothing smoothing =
        new Smoothing(
            grid,
            WIDEST,
            Fields.of(n, d -> Math.max(NARROWEST, Math.sqrt(later[d][d]) / grid.spacing(d))));
    Diffusion local =
        localProducts(
            paths, grid, lag, smoothing, Fields.of(n, d -> 1 / Math.sqrt(products[d][d])));
    double[][] overall = Matrices.correlation(products);
    double floor = LEAST_RELATIVE + FLOOR_PER_JITTER * (1 - Fields.min(diffusive));
    double[][] root = Matrices.mapEigenvalues(mean, Math::sqrt);
    double[][] inverseRoot = Matrices.mapEigenvalues(mean, value -> 1 / Math.sqrt(value));
    double[][] amplify = Matrices.of(n, (i, j) -> 1 / Math.sqrt(diffusive[i] * diffusive[j]));
    double[][] scale =
        Matrices.of(n, (i, j) -> Math.sqrt(lags.get(i).coefficient() * lags.get(j).coefficient()));
    for (int node = 0; node < grid.size(); node++) {
      double[][] here = local.at(node);
      double[][] shape =
          Matrices.of(n, (i, j) -> mean[i][j] + (here[i][j] - overall[i][j]) * amplify[i][j]);
      double[][] relative = Matrices.sandwich(inverseRoot, shape);
      if (Matrices.eigenvalueFloor(relative) < floor) {
        shape =
            Matrices.sandwich(
                root, Matrices.mapEigenvalues(relative, value -> Math.max(value, floor)));
      }
      for (int i = 0; i < n; i++) {
        for (int j = 0; j <= i; j++) {
          local.entries()[i][j][node] = shape[i][j] * scale[i][j];
        }
      }
    }
    return local;
  }

  /** The local means of the products of the scaled increments. */
  private static Diffusion localProducts(
      Paths paths, Grid grid, int lag, Smoothing smoothing, double[] scales) {
    int n = grid.dimension();
    double[] count = new double[grid.size()];
    double[][][] sums = Diffusion.of(n, (i, j) -> new double[count.length]).entries();
    double[][][] squares = Diffusion.of(n, (i, j) -> new double[count.length]).entries();
    double[] middle = new double[n];
    double[] move = new double[n];
    for (double[][] piece : paths.pieces()) {
      for (int row = lag; row < piece[0].length; row++) {
        for (int d = 0; d < n; d++) {
          middle[d] = (piece[d][row] + piece[d][row - lag]) / 2;
          move[d] = (piece[d][row] - piece[d][row - lag]) * scales[d];
        }
        if (grid.contains(middle)) {
          int node = grid.nearest(middle);
          count[node]++;
          for (int i = 0; i < n; i++) {
            for (int j = 0; j <= i; j++) {
              double product = move[i] * move[j];
              sums[i][j][node] += product;
              squares[i][j][node] += product * product;
            }
          }
        }
      }
    }
    return Diffusion.of(
        n,
        (i, j) ->
            smoothing.mean(
                new Smoothing.Moments(count, sums[i][j], squares[i][j])::less,
                PRIOR_SAMPLES * lag,
                2.0 * lag));
  }
}
