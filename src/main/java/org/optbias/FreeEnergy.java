package org.optbias;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.fes.FesResult;
import org.optbias.internal.fes.FesSettings;
import org.optbias.internal.model.Box;

/** The settings of a free-energy surface. Each setter changes this object and returns it. */
public final class FreeEnergy implements Released.Estimates {
  private final @Nullable String from;
  private Box box = Box.OPEN;
  private List<String> regions = List.of();
  private int series;
  private boolean minToZero;

  private FreeEnergy(@Nullable String from) {
    this.from = from;
  }

  /** From the reweighted samples, on any of the run's CVs and with errors. */
  public static FreeEnergy fromWeights() {
    return new FreeEnergy("weights");
  }

  /** From the sum of the hills, as {@code plumed sum_hills} gives it, or from an OPES state. */
  public static FreeEnergy fromHills() {
    return new FreeEnergy("hills");
  }

  /** From the weights, or from the hills if the run has those but no temperature. */
  public static FreeEnergy fromEither() {
    return new FreeEnergy(null);
  }

  /** The number of intervals on each axis. A bounded axis has one more node than that. */
  public FreeEnergy bins(int... counts) {
    box = box.withBins(counts);
    return this;
  }

  /** The ends of the grid. An empty array leaves those ends to the data. */
  public FreeEnergy range(double[] min, double[] max) {
    box = box.withEnds(min, max);
    return this;
  }

  /** The ends as the command takes them, such as {@code "0.2,60deg"}. Either may be empty. */
  public FreeEnergy range(String min, String max) {
    box = box.withEnds(min, max);
    return this;
  }

  /** Also reports the free energy of the second region less that of the first. */
  public FreeEnergy difference(String first, String second) {
    regions = List.of(first, second);
    return this;
  }

  /** Also gives the surface after each of that many equal shares of the run. */
  public FreeEnergy series(int count) {
    series = count;
    return this;
  }

  /** Whether summed hills are shifted to a minimum of zero, as surfaces from weights always are. */
  public FreeEnergy minToZero(boolean shift) {
    minToZero = shift;
    return this;
  }

  /**
   * Reads the run and computes the surface. The result writes it in the layout of {@code
   * sum_hills}.
   *
   * @throws InputException if the files or the settings cannot be used
   */
  @Override
  public FreeEnergySurface of(Run run) {
    FesSettings settings = new FesSettings(from, box, regions, series, minToZero);
    return run.compute(
        files -> new FreeEnergySurface(FesResult.of(files, settings), regions, run.work()));
  }
}
