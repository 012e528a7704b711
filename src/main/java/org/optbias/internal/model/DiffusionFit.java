package org.optbias.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.optbias.InputException;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Units;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.numerics.Matrices;
import org.optbias.internal.reweight.Samples;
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
 * @param relativeError the statistical error of D's overall size
 */
public record DiffusionFit(
    Diffusion diffusion, List<LagChoice> lags, double step, double relativeError) {
  private static final int FEWEST_INCREMENTS = 30;
  private static final int ERROR_SHARES = 8;
  private static final double WIDEST = 0.25;
  private static final double PRIOR_SAMPLES = 20;

  /** Bounds on the eigenvalues of the correlation matrix, and of D(z) relative to the mean D. */
  private static final double LEAST_CORRELATION_EIGENVALUE = 0.03;

  private static final double LEAST_RELATIVE = 0.03;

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
        Matrices.mapEigenvalues(Matrices.correlation(tensor), value -> value > 1e-3 ? 0 : 1);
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

  /** Estimates D on a grid. */
  public static DiffusionFit of(Samples samples, Grid grid, Units units, Notes notes) {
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
    List<LagChoice> lags = new ArrayList<>();
    for (int d = 0; d < grid.dimension(); d++) {
      lags.add(LagChoice.of(paths, d, spread(samples, d)));
      if (!(lags.get(d).coefficient() > 0)) {
        throw new InputException(
            grid.axis(d).name()
                + " does not move between rows, so it has no D; leave it out with "
                + Setting.CV
                + ", or add "
                + Setting.DIFFUSION);
      }
    }
    List<String> coarse =
        IntStream.range(0, lags.size())
            .filter(d -> !lags.get(d).diffusive())
            .mapToObj(d -> grid.axis(d).name())
            .toList();
    if (!coarse.isEmpty()) {
      notes.doubt(
          "The rows are "
              + units.describeTime(paths.step())
              + " apart, too far for the motion of "
              + Words.list(coarse)
              + " to be diffusive at any lag. D is only a lower bound, so every time is only an"
              + " upper bound. Give "
              + Setting.DIFFUSION
              + ", or a run that prints more often.");
    }
    return new DiffusionFit(
        field(paths, grid, lags), lags, paths.step(), relativeError(paths, lags));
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
            lag.diffusive()
                ? LagChoice.coefficient(share, d, lag.lag()) / lag.coefficient()
                : share.product(d, d, 1) / paths.product(d, d, 1);
        ratios[s] += own / lags.size();
      }
    }
    double[] centred = Fields.centred(ratios);
    double error = Math.sqrt(Fields.dot(centred, centred) / (ERROR_SHARES * (ERROR_SHARES - 1)));
    return Double.isFinite(error) ? error : 2 / Math.sqrt((double) paths.count(1));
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
                    0.2,
                    Math.min(
                        1, 2 * lags.get(d).coefficient() * lag * paths.step() / products[d][d])));
    boolean jitter =
        Fields.min(diffusive) < 0.85
            && lags.stream().allMatch(LagChoice::diffusive)
            && IntStream.range(0, n).allMatch(d -> later[d][d] > 1.2 * products[d][d]);
    double[][] mean =
        Matrices.mapEigenvalues(
            Matrices.correlation(
                jitter ? Matrices.of(n, (i, j) -> later[i][j] - products[i][j]) : products),
            value -> Math.max(value, LEAST_CORRELATION_EIGENVALUE));
    Smoothing smoothing =
        new Smoothing(
            grid,
            WIDEST,
            Fields.of(n, d -> Math.max(1.5, Math.sqrt(later[d][d]) / grid.spacing(d))));
    Diffusion local =
        localProducts(
            paths, grid, lag, smoothing, Fields.of(n, d -> 1 / Math.sqrt(products[d][d])));
    double[][] overall = Matrices.correlation(products);
    double floor = LEAST_RELATIVE + 0.3 * (1 - Fields.min(diffusive));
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
