package org.optbias.internal.support;

import org.optbias.InputException;

/** The sizes beyond which input is refused at once. They are listed in docs/limits.md. */
public final class Limits {
  /** CVs in a model or a free-energy surface. */
  public static final int MODEL_CVS = 3;

  /** Basins that are listed; of more, the lowest are taken. */
  public static final int BASINS = 12;

  /** The lowest basins, between any two of which paths and channels are found. */
  public static final int BASINS_WITH_PATHS = 4;

  /** Frames of one basin. */
  public static final int FRAMES = 1000;

  /** CVs in a HILLS file. */
  public static final int HILLS_CVS = 64;

  /** Nodes in a grid of summed hills, a free-energy surface or a written bias. */
  public static final int GRID_NODES = 8_000_000;

  /** Nodes along one axis of any grid. */
  public static final int AXIS_NODES = 100_000;

  /** Nodes along one axis of a model. */
  public static final int MODEL_AXIS_NODES = 4100;

  /** Nodes in a model, sampled or not. */
  public static final int MODEL_NODES = 600_000;

  /** Sampled nodes in a model of three CVs. */
  public static final int MODEL_NODES_3D = 70_000;

  /** Bytes in a line of any input file. */
  public static final int LINE_BYTES = 1 << 20;

  /** Characters in an expression. */
  public static final int EXPRESSION_LENGTH = 4000;

  /** Levels of nesting in an expression. */
  public static final int EXPRESSION_DEPTH = 64;

  /** Levels of INCLUDE in a PLUMED input. */
  public static final int INCLUDE_DEPTH = 16;

  /** Simulated passages. */
  public static final int TRAJECTORIES = 10_000_000;

  /** Runs that are exported or written, each in a folder of its own. */
  public static final int RUNS = 10_000;

  /** Rungs in a flooding ladder. */
  public static final int RUNGS = 9;

  /** The longest lag for D, in rows. */
  public static final int LAG_ROWS = 4096;

  /** The columns that can be ranked as missing CVs. */
  public static final int CANDIDATES = 1000;

  private Limits() {}

  /** The count, if it is from 1 to the limit. */
  public static int counted(String what, int count, int limit) {
    if (count < 1 || count > limit) {
      throw new InputException(
          "the number of " + what + " must be from 1 to " + limit + ", not " + count);
    }
    return count;
  }
}
