package org.optbias.internal.grid;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.optbias.internal.formula.Expression;
import org.optbias.internal.formula.ExpressionParser;
import org.optbias.internal.formula.Lexer;
import org.optbias.internal.formula.Syntax;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;

/** A part of CV space, given by a condition in the target language. */
public final class Region {
  /** Points that look for an edge in every cell, and points that measure a cell that has one. */
  private static final int SCOUTS = 13;

  /** A Fibonacci lattice of this many points gives a cell's share to about a percent. */
  private static final int PROBES = 377;

  /** Generators of rank-1 lattices of those sizes, which spread evenly along every direction. */
  private static final int[] SCOUT_STEPS = {1, 5, 3};

  /** Fibonacci numbers too, which spread the points evenly on each axis. */
  private static final int[] PROBE_STEPS = {1, 144, 55};

  /** An edge is tested at this many points, so that a region thinner than a cell is still found. */
  private static final int CROSSING_SCAN = 8;

  /** These place a boundary to 1e-8 of a cell. */
  private static final int BISECTIONS = 24;

  private final String text;
  private final List<Axis> axes;
  private final Syntax syntax;
  private final Expression condition;

  /** Parses a condition on the given CVs. */
  public Region(String text, List<Axis> axes) {
    this.text = text;
    this.axes = axes;
    syntax = new ExpressionParser(text, axes).condition();
    condition = syntax.value();
  }

  /** Those of the columns that a condition names. A fault in the text is reported here. */
  public static List<String> columnsIn(String text, List<String> columns) {
    Region parsed = new Region(text, columns.stream().map(Axis::open).toList());
    return Lexer.tokens(parsed.text, columns).stream()
        .filter(token -> token.kind() == Lexer.Kind.CV)
        .map(Lexer.Token::text)
        .distinct()
        .toList();
  }

  public Syntax syntax() {
    return syntax;
  }

  public String text() {
    return text;
  }

  /** Whether the point is in the region. Periodic entries are first wrapped, in place. */
  public boolean contains(double[] point) {
    for (int d = 0; d < point.length; d++) {
      point[d] = axes.get(d).wrap(point[d]);
    }
    return condition.at(point) != 0;
  }

  /**
   * The share of each node's probability that lies in the region, given the plain shares and the
   * energy in kT.
   */
  public double[] weightedShares(Grid grid, double[] shares, double[] energy) {
    return Fields.of(
        shares.length,
        node ->
            onEdge(grid, shares, node)
                ? cellMean(grid, node, energy, this::indicator)
                : shares[node]);
  }

  private static boolean onEdge(Grid grid, double[] shares, int node) {
    boolean edge = shares[node] > 0 && shares[node] < 1;
    for (int k = 0; k < 2 * grid.dimension() && !edge; k++) {
      int next = grid.step(node, k / 2, 2 * (k % 2) - 1);
      edge = next >= 0 && shares[next] != shares[node];
    }
    return edge;
  }

  private double indicator(double[] point) {
    return contains(point) ? 1 : 0;
  }

  /** The share of each node's cell that lies in the region. */
  public double[] shares(Grid grid) {
    double[] flat = new double[grid.dimension()];
    double[] rough =
        Fields.of(
            grid.size(), node -> mean(grid, node, SCOUTS, SCOUT_STEPS, flat, this::indicator));
    return Fields.of(
        rough.length,
        node ->
            onEdge(grid, rough, node)
                ? mean(grid, node, PROBES, PROBE_STEPS, flat, this::indicator)
                : rough[node]);
  }

  /**
   * The mean of a function over a node's cell under the density exp(-energy). Its sum with the
   * nodes' probabilities has no error of second order in the spacing, even if the function has a
   * step.
   */
  public static double cellMean(
      Grid grid, int node, double[] energy, ToDoubleFunction<double[]> function) {
    double[] tilt = new double[grid.dimension()];
    for (int d = 0; d < tilt.length; d++) {
      int below = grid.step(node, d, -1);
      int above = grid.step(node, d, 1);
      tilt[d] =
          below < 0 || above < 0
              ? 0
              : Math.max(-1, Math.min(1, (energy[above] - energy[below]) / 2));
    }
    return mean(grid, node, PROBES, PROBE_STEPS, tilt, function);
  }

  /** The mean over a cell across which the energy rises by the tilt. */
  private static double mean(
      Grid grid,
      int node,
      int count,
      int[] steps,
      double[] tilt,
      ToDoubleFunction<double[]> function) {
    double[] centre = grid.point(node);
    double[] point = new double[centre.length];
    double sum = 0;
    double total = 0;
    for (int k = 0; k < count; k++) {
      double weight = 1;
      for (int d = 0; d < point.length; d++) {
        Axis axis = grid.axis(d);
        double offset = (k * steps[d] % count + 0.5) / count - 0.5;
        // The shift makes up for the midpoint rule, which gives too little to the far side of a
        // step.
        double x = centre[d] + (offset + tilt[d] / 24) * grid.spacing(d);
        // A cell on a bounded end is half a cell: mirror the other half into it.
        point[d] = !axis.periodic() && (x < axis.min() || x > axis.max()) ? 2 * centre[d] - x : x;
        weight *= 1 - tilt[d] * offset;
      }
      sum += weight * function.applyAsDouble(point);
      total += weight;
    }
    return sum / total;
  }

  /**
   * How far along a straight step from outside the region it is first entered, as a fraction of the
   * step; infinity if the step stays outside.
   */
  public double entry(double[] from, double[] step) {
    for (int k = 1; k <= CROSSING_SCAN; k++) {
      double inside = (double) k / CROSSING_SCAN;
      if (contains(along(from, step, inside))) {
        double outside = inside - 1.0 / CROSSING_SCAN;
        for (int i = 0; i < BISECTIONS; i++) {
          double middle = (inside + outside) / 2;
          if (contains(along(from, step, middle))) {
            inside = middle;
          } else {
            outside = middle;
          }
        }
        return inside;
      }
    }
    return Double.POSITIVE_INFINITY;
  }

  private static double[] along(double[] from, double[] step, double fraction) {
    return Fields.of(from.length, d -> from[d] + fraction * step[d]);
  }

  /**
   * Warns if the condition describes a patch that reaches over a periodic boundary. Arithmetic sees
   * the wrapped value, so the far part of the patch is not in the region.
   */
  public void warnIfCut(Grid grid, Notes notes) {
    for (int d = 0; d < grid.dimension(); d++) {
      for (int node = 0; node < grid.size() && axes.get(d).periodic(); node++) {
        if (grid.index(node, d) == 0 && (cut(grid, node, d, -1) || cut(grid, node, d, 1))) {
          String name = axes.get(d).name();
          notes.warn(
              Words.quote(text)
                  + " is cut off at the periodic boundary of "
                  + name
                  + ", because arithmetic does not wrap. To include the other side, write an"
                  + " interval such as "
                  + name
                  + "=low:high, which does.");
          break;
        }
      }
    }
  }

  private boolean cut(Grid grid, int node, int d, int side) {
    Axis axis = axes.get(d);
    double end = side < 0 ? axis.min() : axis.max();
    double[] point = grid.point(node);
    point[d] = end + side * axis.length() / 2;
    boolean endsBeyond = condition.at(point) == 0;
    point[d] = end + side * grid.spacing(d) / 4;
    return endsBeyond && condition.at(point) != 0 && !contains(point);
  }
}
