package org.optbias.internal.text;

/** The sizes beyond which input is refused at once. They are listed in docs/limits.md. */
public final class Limits {
  /** CVs in a model or a free-energy surface. */
  public static final int MODEL_CVS = 3;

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

  private Limits() {}
}
