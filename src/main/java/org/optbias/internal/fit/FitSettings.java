package org.optbias.internal.fit;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.bases.Bases;
import org.optbias.internal.bases.BasisSettings;
import org.optbias.internal.control.Strength;
import org.optbias.internal.model.Box;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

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
   * @param lag the lag of the increments; null to choose it from the data
   * @param projections whether D comes from DUMPPROJECTIONS in place of increments
   * @param energy the column with the potential energy, to reweight to another temperature
   * @param temperature that temperature
   */
  public record Dynamics(
      double[] diffusion,
      @Nullable String lag,
      boolean projections,
      @Nullable String energy,
      double temperature) {
    /** D from increments, at the run's temperature. */
    public static final Dynamics ESTIMATED =
        new Dynamics(new double[0], null, false, null, Double.NaN);
  }

  /** Refuses a label or a basis that cannot be used, before any work is done. */
  public void check() {
    if (!label.matches("[A-Za-z][A-Za-z0-9_]*")) {
      throw new InputException(
          Setting.LABEL.with(Words.quote(label))
              + " must be a letter followed by letters, digits or underscores");
    }
    if (dynamics.lag != null && (dynamics.diffusion.length > 0 || dynamics.projections)) {
      throw new InputException(
          Setting.LAG
              + " is for estimating D from increments, so it cannot go with "
              + Setting.DIFFUSION
              + " or "
              + Setting.PROJECTIONS);
    }
    Bases.named(basis.name());
  }

  /** These settings for a model that was made with others, which they must not contradict. */
  public FitSettings onModelOf(FitSettings made) {
    Object[] wanted = modelEntries(dynamics, box);
    Object[] usual = modelEntries(Dynamics.ESTIMATED, Box.OPEN);
    Object[] used = modelEntries(made.dynamics, made.box);
    for (int k = 0; k < wanted.length; k++) {
      if (!Objects.deepEquals(wanted[k], usual[k]) && !Objects.deepEquals(wanted[k], used[k])) {
        throw new InputException(
            "the model was estimated with another grid, D or temperature; estimate it with these"
                + " settings, or leave them out");
      }
    }
    return new FitSettings(goal, strength, made.dynamics, made.box, basis, label);
  }

  private static Object[] modelEntries(Dynamics dynamics, Box box) {
    return new Object[] {
      dynamics.diffusion,
      String.valueOf(dynamics.lag),
      dynamics.projections,
      String.valueOf(dynamics.energy),
      dynamics.temperature,
      box.bins(),
      box.min(),
      box.max()
    };
  }
}
