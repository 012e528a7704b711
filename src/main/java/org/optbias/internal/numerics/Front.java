package org.optbias.internal.numerics;

import java.util.List;

/**
 * One step of the elimination: a set of nodes that is removed as a dense block. Its matrix has the
 * ground at index 0, then the neighbours that remain, then its own nodes, which go from the last to
 * the first.
 */
final class Front {
  /** The nodes that this front eliminates. */
  final int[] own;

  /** The fronts on the two sides of those nodes, which go before. */
  final List<Front> children;

  /** The network's node at each index; -1 for the ground. */
  int[] nodes = new int[0];

  /** For each index that remains, the index in the parent. */
  int[] inParent = new int[0];

  /** For each edge that first appears here: its number, its row and its column. */
  int[] edges = new int[0];

  /** This front's place in the order of elimination. */
  int id;

  Front(int[] own, List<Front> children) {
    this.own = own;
    this.children = children;
  }

  /** The number of indices that remain, the ground included. */
  int remaining() {
    return nodes.length - own.length;
  }
}
