package org.optbias.internal.fit;

import org.jspecify.annotations.Nullable;
import org.optbias.internal.bases.Bases;
import org.optbias.internal.bases.BasisSettings;
import org.optbias.internal.command.fit.PlumedScript;
import org.optbias.internal.control.Strength;
import org.optbias.internal.model.Box;

/**
 * What the user wants of a fit or a scan.
 *
 * @param goal what the control is for
 * @param strength how strong the bias is
 * @param dynamics how D and the temperature are chosen
 * @param box the model's grid
 * @param basis where the ground state is sought
 * @param label the label of the EXTERNAL action
 */
public record FitSettings(
    Goal goal, Strength strength, Dynamics dynamics, Box box, BasisSettings basis, String label) {
  /**
   * How the model's dynamics differs from the estimate at the run's temperature.
   *
   * @param diffusion a constant diffusion tensor; empty to estimate it
   * @param projections whether D comes from DUMPPROJECTIONS in place of increments
   * @param energy the column with the potential energy, to reweight to another temperature
   * @param temperature that temperature
   */
  public record Dynamics(
      double[] diffusion, boolean projections, @Nullable String energy, double temperature) {}

  /** Refuses a label or a basis that cannot be used, before any work is done. */
  public void check() {
    PlumedScript.checkLabel(label);
    Bases.named(basis.name());
  }
}
