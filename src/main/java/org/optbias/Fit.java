package org.optbias;

import java.nio.file.Path;
import java.util.List;
import org.optbias.internal.command.fit.FitFolder;
import org.optbias.internal.command.fit.FitJob;
import org.optbias.internal.command.scan.ScanJob;
import org.optbias.internal.fit.FitResult;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.fit.SavedFit;

/** An optimal bias with the model behind it. Times and rates are in the run's units. */
public final class Fit extends Result {
  private final FitJob.Written written;
  private final FitResult.Figures figures;

  Fit(FitJob.Written written, FitResult.Figures figures) {
    super(written.outcome());
    this.written = written;
    this.figures = figures;
  }

  /**
   * Opens the fit that was written to a folder.
   *
   * @throws InputException if the folder holds no whole fit
   */
  public static Fit read(Path folder) {
    FitJob.Written written = FitFolder.read(folder);
    return new Fit(written, FitFolder.figures(written.outcome().summary()));
  }

  /**
   * Tabulates the bias of the fit in a folder against the given values of sigma, or against a
   * useful range if there are none.
   */
  public static Result scan(Path folder, String... sigmas) {
    List<Path> files = List.of(ModelFile.folder(folder).resolve(ModelFile.MODEL_FILE));
    return scan(ModelFile.read(folder), files, sigmas);
  }

  /** As {@link #scan(Path, String...)}, for this fit. It touches no file. */
  public Scan scan(String... sigmas) {
    return scan(saved().file(), List.of(), sigmas);
  }

  private static Scan scan(ModelFile fit, List<Path> files, String... sigmas) {
    return new Scan(
        Work.DEFAULT.run(progress -> ScanJob.run(fit, files, List.of(sigmas), progress)));
  }

  /**
   * The bias as PLUMED applies it, zero at its lowest. {@code bias.grid} holds this plus the
   * constant {@code bias_offset}.
   */
  public Field bias() {
    return Field.of(saved().bias(), number("bias_offset"));
  }

  /** F without the bias, zero at its lowest. Off the sampled ground it rises to a plateau. */
  public Field freeEnergy() {
    return Field.of(written.surface());
  }

  /** The entry of D for two CVs, counted from 0, in CV units squared per time. */
  public Field diffusion(int row, int column) {
    return Field.of(saved().file().model(), row, column);
  }

  /** Where passages start. */
  public double[] start() {
    return saved().file().start().clone();
  }

  /** {@link #targetProbability} with its error. */
  public Measurement probability() {
    return figures.probability();
  }

  /** {@link #mfptUnbiased} with its statistical error. */
  public Measurement unbiasedTime() {
    return figures.unbiased();
  }

  /**
   * The two ends of the range that holds the real system's unbiased passage time, systematic error
   * included. The upper one is infinite if only a lower bound is known.
   */
  public double[] mfptUnbiasedRange() {
    return FitFolder.range(written.outcome().summary());
  }

  /** {@link #mfptBiased} with its statistical error. */
  public Measurement biasedTime() {
    return figures.biased();
  }

  /** The equilibrium probability of the target without a bias. */
  public double targetProbability() {
    return probability().value();
  }

  /** The model's mean first passage time from the start to the target without a bias. */
  public double mfptUnbiased() {
    return unbiasedTime().value();
  }

  /** The mean first passage time under the bias. */
  public double mfptBiased() {
    return biasedTime().value();
  }

  /** The weight of the state cost, as a rate. */
  public double sigma() {
    return saved().file().solution().sigma();
  }

  /** The least long-run cost, as a rate. */
  public double lambda() {
    return figures.lambda().value();
  }

  SavedFit saved() {
    return written.saved();
  }
}
