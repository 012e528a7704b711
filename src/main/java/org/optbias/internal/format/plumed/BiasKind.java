package org.optbias.internal.format.plumed;

/** How a PLUMED action biases the dynamics, which decides how its samples are reweighted. */
public enum BiasKind {
  /** Grows by hills, so that V(z, t) - c(t) is the log weight. */
  HILLS,
  /** Changes slowly enough that its printed value is the log weight, as in OPES. */
  QUASI_STATIC,
  /** Static, and part of the system that the user studies. */
  RESTRAINT,
  /** A static table, usually a sampling aid. */
  TABLE,
  /** Drives the system out of equilibrium or hides its state, so that no weight undoes it. */
  DRIVEN,
  /** Not a bias. */
  NONE;

  /** The kind of an action. */
  public static BiasKind of(Action action) {
    return switch (action.name()) {
      // Flying Gaussians follow the walkers and never add up, so they have no c(t).
      case "METAD", "PBMETAD" -> action.hasFlag("FLYING_GAUSSIAN") ? QUASI_STATIC : HILLS;
      case "OPES_METAD",
          "OPES_METAD_EXPLORE",
          "OPES_EXPANDED",
          "VES_LINEAR_EXPANSION",
          "VES_DELTA_F",
          "MAXENT",
          "EDS" ->
          QUASI_STATIC;
      case "RESTRAINT", "UPPER_WALLS", "LOWER_WALLS", "BIASVALUE", "FUNNEL", "UWALLS", "LWALLS" ->
          RESTRAINT;
      case "EXTERNAL" -> TABLE;
      case "ABMD", "MOVINGRESTRAINT", "EXTENDED_LAGRANGIAN", "DRR", "LOGMFD" -> DRIVEN;
      case "OPTIMAL_BIAS" -> action.value("FILE") == null ? DRIVEN : TABLE;
      default -> NONE;
    };
  }
}
