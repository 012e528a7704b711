package org.optbias.internal.formula;

/** A CV that a formula may name. */
public interface Variable {
  String name();

  /** Whether an interval of it may wrap around. */
  boolean periodic();

  /** The period, if it has one. */
  double length();
}
