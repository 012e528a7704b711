package org.optbias;

import java.nio.file.Path;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.command.simulate.Frames;
import org.optbias.internal.command.simulate.SimulateJob;
import org.optbias.internal.passage.GivenFit;
import org.optbias.internal.passage.SimulateSettings;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Threads;

/**
 * The settings of Langevin first passages on a fitted model. Each setter changes this object and
 * returns it. Times are such as {@code 10ps}, or bare numbers in the run's units.
 */
public final class Simulation implements Released.Runs {
  private final Supplier<GivenFit> fit;
  private @Nullable Path bias;
  private boolean unbiased;
  private int trajectories = 1000;
  private double[] start = new double[0];
  private @Nullable String horizon;
  private @Nullable String step;
  private double mostSteps = 1e10;
  private int writtenPassages;
  private @Nullable String writtenDuration;
  private @Nullable String interval;
  private long seed = 1;
  private Work work = Work.DEFAULT;

  private Simulation(Supplier<GivenFit> fit) {
    this.fit = fit;
  }

  /** A simulation of the model in a fit's folder, under its own bias. */
  public static Simulation of(Path fit) {
    return new Simulation(() -> GivenFit.read(fit));
  }

  /** A simulation of a fit in memory, under its own bias. It touches no file. */
  public static Simulation of(Fit fit) {
    return new Simulation(() -> GivenFit.of(fit.saved()));
  }

  /** Runs under any PLUMED grid in place of the fit's own. */
  public Simulation bias(Path grid) {
    bias = grid;
    unbiased = false;
    return this;
  }

  /** Runs without a bias. */
  public Simulation unbiased() {
    bias = null;
    unbiased = true;
    return this;
  }

  /** The number of passages; 1,000 by default. */
  public Simulation trajectories(int count) {
    trajectories = Limits.counted("trajectories", count, Limits.TRAJECTORIES);
    return this;
  }

  /** Where passages start, in place of the fit's start. */
  public Simulation start(double... point) {
    start = point.clone();
    return this;
  }

  /** The time at which a trajectory is censored; 50 mean passage times by default. */
  public Simulation maxTime(String time) {
    horizon = time;
    return this;
  }

  /** The time step, in place of the one that is chosen from the model. */
  public Simulation timeStep(String time) {
    step = time;
    return this;
  }

  /** The steps beyond which the backward equation answers alone; 10^10 by default. */
  public Simulation maxSteps(double steps) {
    mostSteps = Run.positive("the number of steps", steps);
    return this;
  }

  /** Has the result write the first so many passages as COLVAR files. */
  public Simulation writeRuns(int count) {
    writtenPassages = Limits.counted("runs to write", count, Limits.RUNS);
    return this;
  }

  /**
   * Has the result write a COLVAR of one trajectory of this length that the target does not stop.
   */
  public Simulation writeLong(String time) {
    writtenDuration = time;
    return this;
  }

  /** The time between the rows of written trajectories. It is rounded to whole steps. */
  public Simulation stride(String time) {
    interval = time;
    return this;
  }

  /** The seed of all trajectories. */
  public Simulation seed(long value) {
    seed = value;
    return this;
  }

  /** The number of threads; by default all cores. Results do not depend on it. */
  public Simulation threads(int count) {
    work = new Work(Threads.checked(count), work.listener());
    return this;
  }

  /** Receives the name of each long task and the share of the job that is done, from any thread. */
  public Simulation onProgress(ObjDoubleConsumer<String> listener) {
    work = new Work(work.threads(), listener);
    return this;
  }

  /**
   * Simulates. The result writes a folder with the passage times and the chosen trajectories.
   *
   * @throws InputException if the files or the settings cannot be used
   * @throws java.util.concurrent.CancellationException if this thread is interrupted
   */
  @Override
  public SimulatedPassages run() {
    SimulateSettings settings =
        new SimulateSettings(trajectories, start, horizon, step, mostSteps, seed);
    SimulateJob.Bias under = new SimulateJob.Bias(bias, unbiased);
    Frames frames = new Frames(writtenPassages, writtenDuration, interval);
    return new SimulatedPassages(
        work.run(progress -> SimulateJob.run(fit.get(), under, settings, frames, progress)));
  }
}
