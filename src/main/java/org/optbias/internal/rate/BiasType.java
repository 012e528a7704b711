package org.optbias.internal.rate;

/** What sped up an ensemble of runs. */
public enum BiasType {
  /** No bias. */
  NONE,
  /** A static bias that is zero across the transition region. */
  FLOODING,
  /** A static bias that acts on the way over the barrier too, as the optimal bias does. */
  SLOPING,
  /** OPES flooding, which is static for most of a run. */
  OPES,
  /** Infrequent metadynamics, which grows throughout a run. */
  METADYNAMICS,
  /** Not known, since there is only a table of times and accelerations. */
  TABLE;

  /** Whether each run builds its own bias, or may have. */
  public boolean isAdaptive() {
    return this == OPES || this == METADYNAMICS || this == TABLE;
  }
}
