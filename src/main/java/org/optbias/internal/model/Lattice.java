package org.optbias.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.numerics.Matrices;
import org.optbias.internal.numerics.Network;

/**
 * The nodes and edges on which a model's generator is lumped, with the part of each conductance
 * that does not depend on the energy. Its states are the nodes of one connected piece of sampled
 * ground, numbered from 0.
 */
public final class Lattice {
  /** This share of D's weakest direction goes along the axes, so that no node is left unjoined. */
  private static final double AXIS_SHARE = 0.1;

  private final Grid grid;
  private final int[] nodes;
  private final int[] states;
  private final List<int[]> offsets = new ArrayList<>();
  private final List<double[]> weights = new ArrayList<>();
  private final int[] from;
  private final int[] to;
  private final int[] direction;
  private final double[] rates;
  private final Network network;

  /** The lattice on a connected set of nodes. */
  public Lattice(Grid grid, Diffusion diffusion, boolean[] ground) {
    this.grid = grid;
    nodes = Fields.members(ground);
    states = new int[grid.size()];
    Arrays.fill(states, -1);
    for (int state = 0; state < nodes.length; state++) {
      states[nodes[state]] = state;
      decompose(diffusion.at(nodes[state]), state);
    }
    IntStream.Builder ends = IntStream.builder();
    DoubleStream.Builder edgeRates = DoubleStream.builder();
    for (int k = 0; k < offsets.size(); k++) {
      for (int state = 0; state < nodes.length; state++) {
        int other = stateOf(grid.step(nodes[state], offsets.get(k), 1));
        double rate =
            other < 0 || other == state ? 0 : (weights.get(k)[state] + weights.get(k)[other]) / 2;
        if (rate > 0) {
          ends.add(state).add(other).add(k);
          edgeRates.add(rate * faceShare(nodes[state], offsets.get(k)));
        }
      }
    }
    weights.clear();
    rates = edgeRates.build().toArray();
    int[] triples = ends.build().toArray();
    from = IntStream.range(0, rates.length).map(e -> triples[3 * e]).toArray();
    to = IntStream.range(0, rates.length).map(e -> triples[3 * e + 1]).toArray();
    direction = IntStream.range(0, rates.length).map(e -> triples[3 * e + 2]).toArray();
    int[][] coordinates = new int[grid.dimension()][];
    Arrays.setAll(
        coordinates, d -> Arrays.stream(nodes).map(node -> grid.index(node, d)).toArray());
    network = new Network(from, to, coordinates);
  }

  private void decompose(double[][] tensor, int state) {
    int n = tensor.length;
    double share =
        AXIS_SHARE * Math.max(1e-3, Matrices.eigenvalueFloor(Matrices.correlation(tensor)));
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        tensor[i][j] /= grid.spacing(i) * grid.spacing(j);
      }
      int[] along = new int[n];
      along[i] = 1;
      add(along, state, share * tensor[i][i]);
      tensor[i][i] *= 1 - share;
    }
    for (Selling.Term term : Selling.of(tensor)) {
      add(term.offset(), state, term.weight());
    }
  }

  private void add(int[] offset, int state, double weight) {
    int k = 0;
    while (k < offsets.size() && !Arrays.equals(offsets.get(k), offset)) {
      k++;
    }
    if (k == offsets.size()) {
      offsets.add(offset);
      weights.add(new double[nodes.length]);
    }
    weights.get(k)[state] += weight;
  }

  /** An edge that runs within a bounded end has only half a cell around it. */
  private double faceShare(int node, int[] offset) {
    double share = 1;
    for (int d = 0; d < offset.length; d++) {
      int index = grid.index(node, d);
      share *=
          offset[d] == 0 && !grid.axis(d).periodic() && (index == 0 || index == grid.nodes(d) - 1)
              ? 0.5
              : 1;
    }
    return share;
  }

  public Grid grid() {
    return grid;
  }

  public Network network() {
    return network;
  }

  /** The number of states. */
  public int size() {
    return nodes.length;
  }

  public int edges() {
    return from.length;
  }

  public int from(int edge) {
    return from[edge];
  }

  public int to(int edge) {
    return to[edge];
  }

  /** The jump rate along an edge where the energy is flat. */
  double rate(int edge) {
    return rates[edge];
  }

  /** The displacement from an edge's first state to its second. */
  public double[] displacement(int edge) {
    int[] offset = offsets.get(direction[edge]);
    return Fields.of(offset.length, d -> offset[d] * grid.spacing(d));
  }

  /** The grid node of a state. */
  public int node(int state) {
    return nodes[state];
  }

  /** The state at a grid node; -1 if there is none. */
  public int stateOf(int node) {
    return node < 0 ? -1 : states[node];
  }

  /** A field's values on the states. */
  public double[] onStates(double[] field) {
    return Fields.of(nodes.length, state -> field[nodes[state]]);
  }

  /** The field with the given values on the states and zero elsewhere. */
  public double[] onGrid(double[] values) {
    return Fields.of(states.length, node -> states[node] < 0 ? 0 : values[states[node]]);
  }

  /** A smooth field's values at the midpoints of the edges, to fourth order. */
  double[] onEdges(double[] field) {
    double[] values = new double[from.length];
    for (int e = 0; e < values.length; e++) {
      int[] offset = offsets.get(direction[e]);
      int first = nodes[from[e]];
      int second = nodes[to[e]];
      int before = grid.step(first, offset, -1);
      int after = grid.step(second, offset, 1);
      double mean = (field[first] + field[second]) / 2;
      boolean inner = stateOf(before) >= 0 && stateOf(after) >= 0;
      // The bound keeps a kink, such as a hard wall's, from overshooting.
      values[e] =
          mean
              + (inner
                  ? Math.max(-0.5, Math.min(0.5, (2 * mean - field[before] - field[after]) / 16))
                  : 0);
    }
    return values;
  }
}
