package org.optbias;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.bases.BasisSettings;
import org.optbias.internal.candidates.Ranking;
import org.optbias.internal.command.scan.ScanJob;
import org.optbias.internal.control.Strength;
import org.optbias.internal.fit.FitSettings;
import org.optbias.internal.fit.Goal;
import org.optbias.internal.formula.Coordinates;
import org.optbias.internal.model.Box;
import org.optbias.internal.report.Checksums;
import org.optbias.internal.support.Threads;

/**
 * The settings of a fit. Each setter changes this object and returns it; of {@link #passageTime},
 * {@link #speedup} and {@link #sigma}, the last one called holds.
 *
 * <pre>{@code
 * Fit fit = OptimalBias.toward("abs(phi-0.9)<0.3").passageTime("10ps").fit(Run.of(folder));
 * }</pre>
 */
public final class OptimalBias {
  private final @Nullable String target;
  private @Nullable String cost;
  private double eta = Double.NaN;
  private @Nullable String lag;
  private boolean projections;
  private @Nullable String energy;
  private double temperature = Double.NaN;
  private BasisSettings basis = BasisSettings.DEFAULT;
  private Strength strength = Strength.DEFAULT;
  private double[] start = new double[0];
  private double[] diffusion = new double[0];
  private Box box = Box.OPEN;
  private String label = "optbias";

  private OptimalBias(@Nullable String target) {
    this.target = target;
  }

  /** A bias toward the region where a condition on the CVs holds. */
  public static OptimalBias toward(String target) {
    return new OptimalBias(target);
  }

  /** Settings for a {@link #model} or for {@link Kinetics}, which need no target. */
  public static OptimalBias withoutGoal() {
    return new OptimalBias(null);
  }

  /** A bias that lowers a state cost. Passages then end where that cost is lowest. */
  public static OptimalBias minimising(String cost) {
    return new OptimalBias(null).cost(cost);
  }

  /** A state cost, not negative, in place of 1 outside the target and 0 inside. */
  public OptimalBias cost(String formula) {
    cost = formula;
    return this;
  }

  /** The weight of the squared force, per energy; by default 1 / (4 kT). */
  public OptimalBias eta(double weight) {
    eta = Run.positive("eta", weight);
    return this;
  }

  /** The basis: {@code grid}, {@code spline}, {@code fourier}, {@code neural} or {@code fem}. */
  public OptimalBias basis(String name) {
    basis = new BasisSettings(name, basis.size(), basis.bandwidth(), basis.seed());
    return this;
  }

  /** The number of splines per CV, of Fourier features, or of hidden units. */
  public OptimalBias basisSize(int size) {
    basis =
        new BasisSettings(
            basis.name(),
            (int) Run.positive("the basis size", size),
            basis.bandwidth(),
            basis.seed());
    return this;
  }

  /** The bandwidth gamma of the Fourier features, in CV units. */
  public OptimalBias bandwidth(double gamma) {
    basis =
        new BasisSettings(
            basis.name(), basis.size(), Run.positive("the bandwidth", gamma), basis.seed());
    return this;
  }

  /** The seed for random features and initial weights. */
  public OptimalBias seed(long seed) {
    basis = new BasisSettings(basis.name(), basis.size(), basis.bandwidth(), seed);
    return this;
  }

  /** Whether D comes from DUMPPROJECTIONS, which leaves all times in an arbitrary unit. */
  public OptimalBias projections(boolean use) {
    projections = use;
    return this;
  }

  /** Reweights the run to another temperature in K, by its column of potential energies. */
  public OptimalBias atTemperature(double kelvin, String energyColumn) {
    temperature = Run.positive("the temperature", kelvin);
    energy = energyColumn;
    return this;
  }

  /** The wanted mean passage time, such as {@code 10ps}. */
  public OptimalBias passageTime(String time) {
    strength = new Strength(time, Double.NaN, null);
    return this;
  }

  /** The wanted ratio of the unbiased to the biased passage time. */
  public OptimalBias speedup(double factor) {
    strength = new Strength(null, Run.positive("the speed-up", factor), null);
    return this;
  }

  /** The weight of the state cost, as a rate such as {@code 0.1} or {@code 0.1/ps}. */
  public OptimalBias sigma(String rate) {
    strength = new Strength(null, Double.NaN, rate);
    return this;
  }

  /** Where passages start. By default it is the deepest minimum outside the target. */
  public OptimalBias start(double... point) {
    start = point.clone();
    return this;
  }

  /** The start as the command takes it, such as {@code "-80deg,60deg"}. */
  public OptimalBias start(String point) {
    Coordinates parsed = Coordinates.parse(point);
    box = box.withAnglesOf(parsed);
    return start(parsed.values());
  }

  /** A constant D in place of the estimate: one number, the diagonal, or the tensor row by row. */
  public OptimalBias diffusion(double... values) {
    diffusion = values.clone();
    return this;
  }

  /**
   * The lag of the increments that give D, such as {@code 0.4ps}; by default the data choose it.
   */
  public OptimalBias lag(String time) {
    lag = time;
    return this;
  }

  /** The number of intervals on each axis of the model's grid. */
  public OptimalBias bins(int... counts) {
    box = box.withBins(counts);
    return this;
  }

  /** The ends of the model's box. An empty array leaves those ends to the samples. */
  public OptimalBias range(double[] min, double[] max) {
    box = box.withEnds(min, max);
    return this;
  }

  /** The ends as the command takes them, such as {@code "0.2,60deg"}. Either may be empty. */
  public OptimalBias range(String min, String max) {
    box = box.withEnds(min, max);
    return this;
  }

  /** The label of the EXTERNAL action in the written files. */
  public OptimalBias label(String name) {
    label = name;
    return this;
  }

  /**
   * Reads the run and computes the bias.
   *
   * @throws InputException if the files or the settings cannot be used
   */
  public Fit fit(Run run) {
    FitSettings settings = settings();
    return run.compute(
        files ->
            new DiffusionModel(files, settings, run.work())
                .fit(settings, files.progress(), Threads::ahead));
  }

  /**
   * Computes the bias on a model that is already estimated.
   *
   * @throws InputException if the settings cannot be used, or ask for another grid, D or
   *     temperature than the model's
   */
  public Fit fit(DiffusionModel model) {
    return model.fit(settings());
  }

  /**
   * Reads the run and estimates F and D, with this object's grid, D and temperature and on CVs that
   * include its target's.
   *
   * @throws InputException if the files or the settings cannot be used
   */
  public DiffusionModel model(Run run) {
    return run.compute(files -> new DiffusionModel(files, settings(), run.work()));
  }

  /**
   * Tabulates the bias against the given values of sigma, or against a useful range if there are
   * none. The result is a {@link Scan}.
   */
  public Result scan(Run run, String... sigmas) {
    return new Scan(run.compute(files -> ScanJob.run(files, settings(), List.of(sigmas))));
  }

  /**
   * Ranks the run's other printed columns by how much each lengthens the model's unbiased passage
   * time.
   *
   * @throws InputException if the files or the settings cannot be used
   */
  public CvRanking rankCvs(Run run) {
    return run.compute(
        files -> new CvRanking(Checksums.ahead(files), Ranking.of(files, settings())));
  }

  /**
   * A server that keeps its state and results in a folder. It explores {@link Run#ofWalkers}, and
   * takes its model from any other run.
   */
  public Server server(Run run, Path folder) {
    return new Server(settings(), run.settings(), run.work().threads(), folder);
  }

  FitSettings settings() {
    return new FitSettings(
        new Goal(target, cost, eta, start),
        strength,
        new FitSettings.Dynamics(diffusion, lag, projections, energy, temperature),
        box,
        basis,
        label);
  }
}
