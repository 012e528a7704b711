package org.optbias.internal.hills;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Tabulated;

/** A running sum of hills on the nodes of a grid of up to three CVs. */
final class KernelGrid {
  /** The nodes that a hill reaches along one axis, with the hill's factor at each. */
  private static final class Span {
    private final double[] offset;
    private final double[] factor;
    private int first;
    private int count = 1;
    private int nodes = 1;
    private double inverseWidth;

    Span(int capacity) {
      offset = new double[capacity];
      factor = new double[capacity];
      factor[0] = 1;
    }

    int index(int k) {
      return first + k >= nodes ? first + k - nodes : first + k;
    }
  }

  private final Grid grid;
  private final Kernels kernels;
  private final Hills hills;
  private final IntPredicate boxed;
  private final double[] values;
  private final double[][] gradients;
  private final boolean[] touched;
  private final Span[] spans = new Span[3];
  private final SlopedLines sloped;

  /**
   * An empty sum.
   *
   * @param boxed which hills fill their whole box of nodes and do not end at their reach, as {@code
   *     sum_hills} has it for the type {@code gaussian}
   */
  KernelGrid(Grid grid, Kernels kernels, boolean withGradients, IntPredicate boxed) {
    this.grid = grid;
    this.kernels = kernels;
    this.boxed = boxed;
    hills = kernels.hills();
    values = new double[grid.size()];
    gradients = new double[withGradients ? grid.dimension() : 0][grid.size()];
    touched = new boolean[grid.size() / grid.nodes(0)];
    sloped = new SlopedLines(grid);
    Arrays.setAll(spans, d -> new Span(d < grid.dimension() ? grid.nodes(d) : 1));
  }

  /** The values of a sum that has no gradients. They follow the hills as those are added. */
  double[] values() {
    return values;
  }

  /** The sum so far, with its gradients. It also follows further hills if they are adaptive. */
  Tabulated table() {
    sloped.moveTo(values, gradients);
    return new Tabulated(grid, values, gradients);
  }

  /** For each line of nodes along the first axis, whether it changed. The caller clears it. */
  boolean[] touched() {
    return touched;
  }

  void add(int term) {
    int hill = kernels.hill()[term];
    if (hill == Kernels.START) {
      addStart(kernels.scale()[term]);
      return;
    }
    boolean box = !hills.adaptive() && boxed.test(hill);
    for (int d = 0; d < grid.dimension(); d++) {
      span(hill, d, box);
    }
    boolean separable = !hills.adaptive() && hills.low() == Double.NEGATIVE_INFINITY;
    if (separable && gradients.length > 0) {
      Span x = spans[0];
      for (int i = 0; i < x.count; i++) {
        sloped.setProfile(x.index(i), x.factor[i], -x.offset[i] * x.inverseWidth);
      }
    }
    for (int k = 0; k < spans[2].count; k++) {
      for (int j = 0; j < spans[1].count; j++) {
        int line = spans[1].index(j) + spans[1].nodes * spans[2].index(k);
        if (separable) {
          addSeparable(term, line, j, k, box);
        } else {
          addNodeByNode(term, line, box);
        }
      }
    }
  }

  /** Adds a multiple of the bias that the run started from, if there is one. */
  void addStart(double scale) {
    Tabulated start = hills.deposition().start();
    double[] gradient = new double[grid.dimension()];
    for (int node = 0; start != null && node < values.length; node++) {
      values[node] += scale * start.evaluate(grid.point(node), gradient);
      for (int d = 0; d < gradients.length; d++) {
        gradients[d][node] += scale * gradient[d];
      }
    }
    Arrays.fill(touched, true);
  }

  private void span(int hill, int d, boolean box) {
    Axis axis = grid.axis(d);
    int n = grid.nodes(d);
    double width = hills.spread(hill, d);
    double centre = axis.wrap(hills.centres()[d][hill]);
    double middle = (centre - axis.min()) / grid.spacing(d);
    double reach = Shape.REACH * width / grid.spacing(d);
    double first = box ? Math.floor(middle) - Math.ceil(reach) : Math.ceil(middle - reach);
    double last = box ? Math.floor(middle) + Math.ceil(reach) : Math.floor(middle + reach);
    if (axis.periodic()) {
      first = Math.max(first, Math.ceil(middle - n / 2.0));
      last = Math.min(last, Math.ceil(middle - n / 2.0) + n - 1);
    } else {
      // Beyond INTERVAL the bias keeps the value that it has at the interval's end.
      first = centre - Shape.REACH * width < hills.low() ? 0 : Math.max(first, 0);
      last = centre + Shape.REACH * width > hills.high() ? n - 1 : Math.min(last, n - 1);
    }
    Span span = spans[d];
    span.nodes = n;
    span.count = (int) Math.max(0, last - first + 1);
    span.first = Math.floorMod((int) first, n);
    span.inverseWidth = 1 / width;
    double step = grid.spacing(d) / width;
    double start = (first - middle) * step;
    // exp(-u^2 / 2) on equal steps is a product of ratios that themselves fall by a constant
    // factor.
    double factor = Math.exp(-0.5 * start * start);
    double ratio = Math.exp(-step * (start + 0.5 * step));
    double decay = Math.exp(-step * step);
    boolean recur = step < 1 && start > -2 * Shape.REACH;
    for (int k = 0; k < span.count; k++) {
      double u = start + k * step;
      span.offset[k] = u;
      span.factor[k] = recur ? factor : Math.exp(-0.5 * u * u);
      factor *= ratio;
      ratio *= decay;
    }
  }

  private void addSeparable(int term, int line, int j, int k, boolean box) {
    Span x = spans[0];
    double y = spans[1].offset[j];
    double z = spans[2].offset[k];
    int from = 0;
    int to = x.count;
    if (!box) {
      double room = 2 * Shape.CUTOFF - y * y - z * z;
      if (room <= 0 || to == 0) {
        return;
      }
      double half = Math.sqrt(room);
      double step = grid.spacing(0) * x.inverseWidth;
      from = (int) Math.max(0, Math.ceil((-half - x.offset[0]) / step));
      to = (int) Math.min(to, Math.floor((half - x.offset[0]) / step) + 1);
    }
    touched[line] = true;
    double scale = kernels.scale()[term] * spans[1].factor[j] * spans[2].factor[k];
    double shift = kernels.shift()[term];
    int wrap = x.nodes - x.first;
    if (gradients.length == 0) {
      int base = line * x.nodes + x.first;
      addScaled(values, base, x.factor, from, Math.min(to, wrap), scale, shift);
      addScaled(values, base - x.nodes, x.factor, Math.max(from, wrap), to, scale, shift);
    } else {
      sloped.add(
          line,
          x.first + from,
          x.first + to,
          scale,
          shift,
          -y * spans[1].inverseWidth,
          -z * spans[2].inverseWidth);
    }
  }

  private static void addScaled(
      double[] target, int base, double[] source, int from, int to, double scale, double shift) {
    for (int i = from; i < to; i++) {
      target[base + i] += scale * source[i] + shift;
    }
  }

  private void addNodeByNode(int term, int line, boolean box) {
    int hill = kernels.hill()[term];
    int base = line * grid.nodes(0);
    double[] point = grid.point(base);
    double[] scratch = new double[point.length];
    double[] logSlopes = new double[point.length];
    Clipping clipping = hills.deposition().clipping();
    touched[line] = true;
    for (int i = 0; i < spans[0].count; i++) {
      int index = spans[0].index(i);
      double x = grid.coordinate(0, index);
      point[0] = Math.max(hills.low(), Math.min(hills.high(), x));
      double q = hills.exponent(hill, point, scratch);
      if (q < Shape.CUTOFF || box) {
        double kept = clipping == null ? 1 : clipping.factor(hill, point, logSlopes);
        double gaussian = kept * kernels.scale()[term] * Math.exp(-q);
        double value = gaussian + kept * kernels.shift()[term];
        values[base + index] += value;
        if (gradients.length > 0 && x > hills.low() && x < hills.high()) {
          hills.exponentGradient(hill, scratch);
          for (int d = 0; d < point.length; d++) {
            gradients[d][base + index] += value * logSlopes[d] - gaussian * scratch[d];
          }
        }
      }
    }
  }
}
