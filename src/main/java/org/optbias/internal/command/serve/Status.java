package org.optbias.internal.command.serve;

import java.util.List;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.dynamics.ClockFactor;
import org.optbias.internal.grid.Units;
import org.optbias.internal.live.drive.LiveFit;
import org.optbias.internal.live.state.ServerState;
import org.optbias.internal.live.state.WalkerHistory;

/**
 * The server's figures at one moment.
 *
 * @param target the target, as the user gave it
 * @param ladder whether the server is to climb a flooding ladder
 * @param state the walkers and the plans; null before the system is known
 * @param connected the numbers of the walkers that are connected
 * @param findings the latest fit, and the passages against it
 * @param warnings what has gone wrong in the server itself
 */
record Status(
    String target,
    boolean ladder,
    ServerState.@Nullable Snapshot state,
    Set<Integer> connected,
    Findings findings,
    List<String> warnings) {

  /** What the server is doing. */
  enum Stage {
    WAITING,
    EXPLORING,
    DRIVING,
    CLIMBING,
    FINISHED
  }

  /**
   * The unbiased passage time, in the walkers' units; NaN while there is no fit.
   *
   * @param model the model's own
   * @param time the model's times the clock factor if that is known, and else the model's
   * @param error the standard error of that
   * @param calibrated whether the clock factor is known
   */
  record UnbiasedTime(double model, double time, double error, boolean calibrated) {
    double rate() {
      return 1 / time;
    }

    double rateError() {
      return error / (time * time);
    }
  }

  Stage stage() {
    if (state == null || !state.latest().drives()) {
      return state == null ? Stage.WAITING : Stage.EXPLORING;
    }
    return !ladder ? Stage.DRIVING : findings.climb().finished() ? Stage.FINISHED : Stage.CLIMBING;
  }

  /** What driving still waits for; empty if nothing. */
  String awaiting() {
    return switch (stage()) {
      case WAITING -> "the first walker";
      case EXPLORING -> findings.awaiting();
      case DRIVING, CLIMBING, FINISHED -> "";
    };
  }

  Units units() {
    return state == null ? Units.DEFAULT : state.setup().system().units();
  }

  List<WalkerHistory.State> walkers() {
    return state == null ? List.of() : state.walkers();
  }

  long total(ToLongFunction<WalkerHistory.State> count) {
    return walkers().stream().mapToLong(count).sum();
  }

  /** The time that all stored samples cover. */
  double simulatedTime() {
    return walkers().stream().mapToDouble(WalkerHistory.State::simulated).sum();
  }

  UnbiasedTime unbiasedTime() {
    LiveFit fit = findings.fit();
    double model = fit == null ? Double.NaN : fit.number("mfpt_unbiased");
    double error = fit == null ? Double.NaN : fit.number("mfpt_unbiased_error");
    ClockFactor clock = findings.calibration().clock();
    return findings.calibration().toward().arrivals() > 0
        ? new UnbiasedTime(
            model, clock.calibrated(model), clock.calibratedError(model, error / model), true)
        : new UnbiasedTime(model, model, error, false);
  }
}
