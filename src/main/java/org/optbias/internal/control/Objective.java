package org.optbias.internal.control;

import org.jspecify.annotations.Nullable;
import org.optbias.internal.formula.Expression;

/**
 * What the control minimises: sigma l + c (grad V)' D (grad V) / (4 kT^2).
 *
 * @param cost the state cost l; null for 1 outside the target and 0 inside
 * @param controlWeight c = 4 eta kT, which is 1 for the paper's choice of eta
 */
public record Objective(@Nullable Expression cost, double controlWeight) {
  /** The target's indicator, with the paper's weight. */
  public static final Objective STANDARD = new Objective(null, 1);
}
