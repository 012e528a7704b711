package org.optbias.internal.frames;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.fit.EstimatedProblem;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.kinetics.KineticsResult;
import org.optbias.internal.model.Basins;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.reweight.Reweighting;
import org.optbias.internal.reweight.RunSettings;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/**
 * Picks the frames that best show each basin, and the transition state of the chosen pair. Only
 * rows that have a frame in the trajectory compete, and at most one from each short stretch of a
 * walker.
 */
public final class TypicalFrames {
  /** The name of the transition state among the states. */
  public static final String TRANSITION_STATE = "transition-state";

  /** A basin's frames lie within this many kT of its bottom, as the target that fes prints does. */
  private static final double IN_BASIN = 2.5;

  /** They are this sure to fall into it first. */
  private static final double COMMITTED = 0.9;

  /** A transition state's committor is within this much of one half; half as much costs 1/2 kT. */
  private static final double UNDECIDED = 0.2;

  /** It is less than this many kT above the lowest saddle, where all but 2% of the flux is. */
  private static final double ABOVE_PASS = 4;

  /** A walker is cut into this many stretches for each wanted frame, so that frames lie apart. */
  private static final int STRETCHES = 20;

  /**
   * A frame.
   *
   * @param state what it shows: {@code basin-0} and so on, or the transition state
   * @param walker its walker, from 0
   * @param table the file with its row
   * @param time its time there
   * @param point its CVs
   * @param energy F there, above the lowest basin
   * @param committor that of the chosen pair; NaN if there is none
   * @param trajectory the file that holds it; null if that is not at hand
   * @param number its number in that trajectory, from 0; -1 if that is not known
   */
  public record Frame(
      String state,
      int walker,
      Path table,
      double time,
      double[] point,
      double energy,
      double committor,
      @Nullable Path trajectory,
      long number) {}

  private final KineticsResult result;
  private final Landscape landscape;
  private final double lowest;
  private final int count;
  private final List<Rows> walkers;
  private final List<FrameClock> clocks;

  private TypicalFrames(
      KineticsResult result,
      Reweighting weights,
      RunSettings run,
      FrameSettings settings,
      Notes notes) {
    this.result = result;
    landscape = result.model().landscape();
    lowest = Basins.bottomEnergy(landscape, result.basins().get(0).well().node());
    count = settings.count();
    walkers = weights.walkers().stream().map(walker -> new Rows(walker.table())).toList();
    FrameClocks finder = new FrameClocks(run, settings, walkers, result.model().units(), notes);
    clocks = IntStream.range(0, walkers.size()).mapToObj(finder::of).toList();
  }

  /** The frames of each state in turn, the most typical first; none for a given free energy. */
  public static List<Frame> of(
      KineticsResult result, RunSettings run, FrameSettings settings, Notes notes) {
    EstimatedProblem.Evidence evidence = result.estimate().evidence();
    if (evidence != null) {
      return new TypicalFrames(result, evidence.weights(), run, settings, notes)
          .pick(evidence.weights().samples(), notes);
    }
    if (!settings.equals(FrameSettings.DEFAULT)) {
      notes.warn(
          "A potential or a free-energy grid has no frames, so the settings for frames have no"
              + " effect.");
    }
    return List.of();
  }

  private String name(int state) {
    return state < result.basins().size() ? "basin-" + state : TRANSITION_STATE;
  }

  private List<Frame> pick(Samples samples, Notes notes) {
    int states = result.basins().size() + (result.chosen().isPresent() ? 1 : 0);
    // For each state, the best frame of each stretch of each walker.
    List<Map<Long, Frame>> best =
        IntStream.range(0, states).<Map<Long, Frame>>mapToObj(state -> new TreeMap<>()).toList();
    Stencil cubic = Stencil.cubic(landscape.grid());
    Stencil hat = Stencil.linear(landscape.grid());
    long matched = 0;
    for (Samples.Cursor sample = samples.cursor(); sample.next(); ) {
      int walker = sample.stretch().walker();
      Rows rows = walkers.get(walker);
      double time = sample.stretch().block().time()[sample.row()];
      FrameClock.Place place = clocks.get(walker).at(time, rows.rounding(time)).orElse(null);
      if (place == null
          || !rows.lasts(sample.stretch().block(), sample.row())
          || !landscape.grid().contains(sample.point())) {
        continue;
      }
      matched++;
      double energy =
          result.model().kt() * (cubic.at(sample.point()).read(landscape.energy()) - lowest);
      hat.at(sample.point());
      double committor = result.chosen().isPresent() ? hat.read(result.committor()) : Double.NaN;
      for (int state = 0; state < states; state++) {
        if (shows(state, hat, energy, committor)) {
          best.get(state)
              .merge(
                  (long) walker * STRETCHES * count + sample.slice(STRETCHES * count),
                  new Frame(
                      name(state),
                      walker,
                      rows.file(),
                      time,
                      sample.point().clone(),
                      energy,
                      committor,
                      place.file(),
                      place.frame()),
                  BinaryOperator.minBy(Comparator.comparingDouble(this::cost)));
        }
      }
    }
    List<String> empty =
        IntStream.range(0, states)
            .filter(state -> best.get(state).isEmpty())
            .mapToObj(this::name)
            .toList();
    if (matched == 0) {
      notes.warn(
          "No frame of the trajectory has the time of a row that is used, so there are no frames."
              + " Check "
              + Setting.TRAJECTORY
              + " or "
              + Setting.FRAME_INTERVAL
              + ".");
    } else if (!empty.isEmpty()) {
      notes.remark(
          "No saved frame shows "
              + Words.list(empty)
              + ". Save frames more often, at steps that PLUMED prints too.");
    }
    return best.stream()
        .flatMap(
            own ->
                own.values().stream().sorted(Comparator.comparingDouble(this::cost)).limit(count))
        .toList();
  }

  private boolean shows(int state, Stencil hat, double energy, double committor) {
    double kt = result.model().kt();
    if (state < result.basins().size()) {
      KineticsResult.Basin basin = result.basins().get(state);
      return energy < basin.well().energy().value() + IN_BASIN * kt
          && hat.read(basin.membership()) > COMMITTED;
    }
    KineticsResult.Route route = result.routes().get(0);
    return Math.abs(committor - 0.5) <= UNDECIDED
        && energy
            < result.basins().get(route.from()).well().energy().value()
                + result.transition(route.from(), route.to()).barrier().value()
                + ABOVE_PASS * kt;
  }

  /** How far a frame is from typical, in kT. */
  private double cost(Frame frame) {
    return frame.energy() / result.model().kt()
        + (frame.state().equals(TRANSITION_STATE)
            ? 2 * Math.pow((frame.committor() - 0.5) / UNDECIDED, 2)
            : 0);
  }
}
