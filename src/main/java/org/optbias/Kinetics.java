package org.optbias;

import java.nio.file.Path;
import java.util.List;
import org.optbias.internal.command.kinetics.KineticsJob;
import org.optbias.internal.fit.FitSettings;
import org.optbias.internal.frames.FrameSettings;
import org.optbias.internal.kinetics.PairChoice;

/**
 * The settings of a search for a run's mechanism. Each setter changes this object and returns it.
 *
 * <pre>{@code
 * Mechanism mechanism = new Kinetics().of(Run.of(folder));
 * Measurement barrier = mechanism.transition(0, 1).barrier();
 * }</pre>
 */
public final class Kinetics {
  private final FitSettings model;
  private List<Integer> pair = List.of();
  private FrameSettings frames = FrameSettings.DEFAULT;

  /** The default settings. */
  public Kinetics() {
    this(OptimalBias.withoutGoal());
  }

  /**
   * The model that a fit with these settings has: its grid, D and temperature. Their start and
   * target, if they have any, choose the pair of basins.
   */
  public Kinetics(OptimalBias settings) {
    model = settings.settings();
  }

  /**
   * The pair of basins, counted from 0, that gets a committor and frames of its transition state.
   * By default it is the lowest basin and the one that exchanges with it most slowly.
   */
  public Kinetics between(int from, int to) {
    pair = List.of(from, to);
    return this;
  }

  /** How many frames to pick for each basin and for the transition state; by default 10. */
  public Kinetics frames(int count) {
    frames = new FrameSettings(count, frames.interval(), frames.trajectories());
    return this;
  }

  /** The time between the trajectory's frames, such as {@code 2ps}, if no file gives it. */
  public Kinetics frameInterval(String time) {
    frames = new FrameSettings(frames.count(), time, frames.trajectories());
    return this;
  }

  /** The run's .xtc or .trr files: one for each walker, or the parts of a single one in order. */
  public Kinetics trajectoryFiles(Path... files) {
    frames = new FrameSettings(frames.count(), frames.interval(), List.of(files));
    return this;
  }

  /**
   * Reads the run and finds its mechanism.
   *
   * @throws InputException if the files or the settings cannot be used
   */
  public Mechanism of(Run run) {
    PairChoice choice = new PairChoice(pair, model.goal().start(), model.goal().target());
    FrameSettings wanted = frames;
    choice.check();
    wanted.check();
    return run.compute(files -> new Mechanism(KineticsJob.run(files, model, choice, wanted)));
  }
}
