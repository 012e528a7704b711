package org.optbias.internal.formula;

/** A CV that a formula may name. */
public interface Variable {
  String name();

  /** Whether an interval of it may wrap around. */
  boolean periodic();

  /** The lower end; infinite while the range of a bounded CV is not known. */
  double min();

  /** The upper end, likewise. */
  double max();

  /** The period, if it has one. */
  double length();
}
