package org.optbias;

import org.optbias.internal.control.Strength;
import org.optbias.internal.job.Box;
import org.optbias.internal.job.FitJob;
import org.optbias.internal.job.FitSettings;

/**
 * The settings of a fit. Each setter changes this object and returns it; of {@link #passageTime},
 * {@link #speedup} and {@link #sigma}, the last one called holds.
 *
 * <pre>{@code
 * Fit fit = OptimalBias.toward("abs(phi-0.9)<0.3").passageTime("10ps").fit(Run.of(folder));
 * }</pre>
 */
public final class OptimalBias {
  private final String target;
  private Strength strength = Strength.DEFAULT;
  private double[] start = new double[0];
  private double[] diffusion = new double[0];
  private Box box = Box.OPEN;
  private String label = "optbias";

  private OptimalBias(String target) {
    this.target = target;
  }

  /** A bias toward the region where a condition on the CVs holds. */
  public static OptimalBias toward(String target) {
    return new OptimalBias(target);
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

  /** A constant D in place of the estimate: one number, the diagonal, or the tensor row by row. */
  public OptimalBias diffusion(double... values) {
    diffusion = values.clone();
    return this;
  }

  /** The number of intervals on each axis of the model's grid. */
  public OptimalBias bins(int... counts) {
    box = new Box(counts.clone(), box.min(), box.max());
    return this;
  }

  /** The ends of the model's box. An empty array leaves those ends to the samples. */
  public OptimalBias range(double[] min, double[] max) {
    box = new Box(box.bins(), min.clone(), max.clone());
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
    FitSettings settings = new FitSettings(target, strength, start, diffusion, box, label);
    return new Fit(run.compute(files -> FitJob.run(files, settings)));
  }
}
