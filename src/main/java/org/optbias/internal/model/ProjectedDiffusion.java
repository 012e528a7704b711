package org.optbias.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.optbias.InputException;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.numerics.Matrices;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Table;

/**
 * The paper's coarse-grained tensor D = kT a(z), where a is the local mean product of the CVs'
 * gradients. It assumes overdamped atoms of unit mobility, so it runs on a clock of its own.
 */
public final class ProjectedDiffusion {

  /** With fewer, the mean product is mostly chance. */
  private static final int FEWEST_ROWS = 30;

  /** The widest kernel, as a share of an axis; one that is wider sees a constant. */
  private static final double WIDEST = 0.25;

  /** Gradients scatter far less than steps, so a few samples outvote a wider mean. */
  private static final double PRIOR_SAMPLES = 5;

  /** Keeps nearly parallel gradients from needing lattice edges longer than seven cells. */
  private static final double LEAST_EIGENVALUE = 0.02;

  private ProjectedDiffusion() {}

  /**
   * Estimates D from the output of DUMPPROJECTIONS, at the samples that share a time with its rows.
   */
  public static DiffusionFit of(Samples samples, Grid grid, Table projections, double kt) {
    List<String> cvs = Axis.names(grid.axes());
    int n = cvs.size();
    List<String> names =
        IntStream.range(0, n * n).mapToObj(k -> cvs.get(k / n) + "-" + cvs.get(k % n)).toList();
    if (!projections.hasAll(names) || projections.blocks().size() > 1) {
      throw new InputException(
          projections.file()
              + ": needs the columns "
              + Words.list(names)
              + " in one part without restarts; write it with DUMPPROJECTIONS on these CVs");
    }
    double[][] columns = projections.first().columns(names);
    List<Smoothing.Moments> moments =
        names.stream().map(name -> Smoothing.Moments.empty(grid.size())).toList();
    Stencil hat = Stencil.linear(grid);
    int used = 0;
    for (Samples.Cursor sample = samples.cursor();
        sample.next() && sample.stretch().walker() == 0; ) {
      int row =
          Arrays.binarySearch(
              projections.first().time(), sample.stretch().block().time()[sample.row()]);
      if (row >= 0
          && grid.contains(sample.point())
          && Double.isFinite(Arrays.stream(columns).mapToDouble(column -> column[row]).sum())) {
        hat.at(sample.point());
        IntStream.range(0, n * n).forEach(k -> moments.get(k).add(hat, kt * columns[k][row]));
        used++;
      }
    }
    double[] scales =
        Fields.of(
            n,
            d ->
                Math.sqrt(
                    Fields.sum(moments.get(d * n + d).sum()) / Fields.sum(moments.get(0).count())));
    if (used < FEWEST_ROWS || !(Fields.min(scales) > 0)) {
      throw new InputException(
          projections.file()
              + ": too few of its rows share a time with the samples; print both with strides that"
              + " divide each other");
    }
    Smoothing smoothing = new Smoothing(grid, WIDEST, Fields.of(n, d -> 1.5));
    Diffusion diffusion =
        Diffusion.of(n, (i, j) -> smoothing.mean(moments.get(i * n + j)::less, PRIOR_SAMPLES, 1));
    for (int node = 0; node < grid.size(); node++) {
      double[][] here = diffusion.at(node);
      double[][] safe =
          Matrices.mapEigenvalues(
              Matrices.of(n, (i, j) -> here[i][j] / (scales[i] * scales[j])),
              value -> Math.max(value, LEAST_EIGENVALUE));
      for (int k = 0; k < n * n; k++) {
        diffusion.entries()[k / n][k % n][node] =
            safe[k / n][k % n] * scales[k / n] * scales[k % n];
      }
    }
    return new DiffusionFit(diffusion, List.of(), Double.NaN, 0);
  }
}
