package org.optbias;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.optbias.internal.command.fes.FesJob;
import org.optbias.internal.fes.FesResult;

/** A free energy with its basins, in the run's units. It writes the layout of {@code sum_hills}. */
public final class FreeEnergySurface extends Result {
  private final FesResult result;

  /**
   * A well.
   *
   * @param position its lowest point
   * @param freeEnergy F there, above the lowest well
   * @param depth how far it must be filled to spill into a lower well; infinite for the lowest
   * @param target a condition that selects it
   */
  public record Basin(List<Double> position, Measurement freeEnergy, double depth, String target) {}

  FreeEnergySurface(FesResult result, List<String> regions, Work work) {
    super(
        FesJob.outcome(
            result, regions, () -> work.run(progress -> result.course().apply(result, progress))));
    this.result = result;
  }

  /** F as it is written. */
  public Field freeEnergy() {
    return Field.of(result.surface());
  }

  /**
   * The free energy of the second region less that of the first.
   *
   * @throws IllegalStateException if {@link FreeEnergy#difference} named no regions
   */
  public Measurement difference() {
    return Optional.ofNullable(result.difference())
        .orElseThrow(() -> new IllegalStateException("no difference was asked for"));
  }

  /** The wells, the lowest first. */
  public List<Basin> basins() {
    return result.basins().stream()
        .map(
            well ->
                new Basin(
                    Arrays.stream(well.position()).boxed().toList(),
                    well.energy(),
                    well.depth(),
                    well.target()))
        .toList();
  }
}
