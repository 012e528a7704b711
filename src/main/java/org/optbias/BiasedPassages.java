package org.optbias;

import java.nio.file.Path;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.command.rate.RateJob;
import org.optbias.internal.rate.input.RateSettings;
import org.optbias.internal.read.Conditions;
import org.optbias.internal.support.Threads;

/**
 * Runs whose rescaled times give the unbiased rate: those of a flooding ladder, of infrequent
 * metadynamics or of OPES flooding. Each setter changes this object and returns it.
 *
 * <pre>{@code
 * Rate rate = BiasedPassages.of(Path.of("runs")).rate();
 * }</pre>
 */
public final class BiasedPassages {
  private final List<Path> paths;
  private @Nullable String target;
  private double temperature = Double.NaN;
  private double kt = Double.NaN;
  private @Nullable String energyUnit;
  private @Nullable String timeUnit;
  private List<String> biases = List.of();
  private boolean unbiased;
  private List<String> columns = List.of();
  private Work work = Work.DEFAULT;

  private BiasedPassages(List<Path> paths) {
    this.paths = paths;
  }

  /** Folders of runs, their COLVAR files, or tables with each run's time and acceleration. */
  public static BiasedPassages of(Path... paths) {
    if (paths.length == 0) {
      throw new InputException(
          "give the folders of the runs, their COLVAR files, or tables of times");
    }
    return new BiasedPassages(List.of(paths));
  }

  /** Where a passage ends, in place of what the runs' COMMITTOR says. */
  public BiasedPassages toward(String condition) {
    target = condition;
    return this;
  }

  /** The temperature in K, if no file gives it. */
  public BiasedPassages temperature(double kelvin) {
    temperature = Run.positive("the temperature", kelvin);
    kt = Double.NaN;
    return this;
  }

  /** The thermal energy in the runs' unit, in place of a temperature. */
  public BiasedPassages kt(double energy) {
    kt = Run.positive("kT", energy);
    temperature = Double.NaN;
    return this;
  }

  /** The energy unit, such as {@code kcal/mol}, if no file gives it. */
  public BiasedPassages energyUnit(String unit) {
    energyUnit = unit;
    return this;
  }

  /** The time unit, such as {@code fs}, if no file gives it. */
  public BiasedPassages timeUnit(String unit) {
    timeUnit = unit;
    return this;
  }

  /**
   * The labels of the biases that sped the runs up; by default all but walls, restraints and
   * BIASVALUE.
   */
  public BiasedPassages removeBiases(String... labels) {
    biases = List.of(labels);
    unbiased = false;
    return this;
  }

  /** Says that the runs felt no bias. */
  public BiasedPassages unbiased() {
    biases = List.of();
    unbiased = true;
    return this;
  }

  /** Names for the columns of a table of times that has no header, such as time and acc. */
  public BiasedPassages columns(String... names) {
    columns = List.of(names);
    return this;
  }

  /** The number of threads; by default all cores. Results do not depend on it. */
  public BiasedPassages threads(int count) {
    work = new Work(Threads.checked(count), work.listener());
    return this;
  }

  /** Receives the name of each long task and the share of the job that is done. */
  public BiasedPassages onProgress(ObjDoubleConsumer<String> listener) {
    work = new Work(work.threads(), listener);
    return this;
  }

  /**
   * Reads the runs and estimates the rate.
   *
   * @throws InputException if the files cannot be used, or no run arrived
   */
  public Rate rate() {
    RateSettings settings =
        new RateSettings(
            paths,
            target,
            new Conditions.Given(temperature, kt, energyUnit, timeUnit),
            biases,
            unbiased,
            columns);
    return new Rate(work.run(progress -> RateJob.run(settings, progress)));
  }
}
