package org.optbias.internal.command.serve;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.live.drive.Calibration;
import org.optbias.internal.live.drive.Climb;
import org.optbias.internal.live.drive.DrivingPlan;
import org.optbias.internal.live.drive.LadderPlans;
import org.optbias.internal.live.drive.LiveFit;
import org.optbias.internal.live.explore.ExploredModel;
import org.optbias.internal.live.explore.WalkerInputs;
import org.optbias.internal.live.protocol.Phase;
import org.optbias.internal.live.protocol.Plan;
import org.optbias.internal.live.state.EventLog;
import org.optbias.internal.live.state.LadderSettings;
import org.optbias.internal.live.state.LiveSettings;
import org.optbias.internal.live.state.Passage;
import org.optbias.internal.live.state.Recorder;
import org.optbias.internal.live.state.ServerState;
import org.optbias.internal.live.state.Setup;
import org.optbias.internal.live.state.WalkerHistory;
import org.optbias.internal.model.Bootstrap;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.support.Words;

/**
 * Fits the samples as they grow, decides when to drive, and compares the passages with the model.
 * For one thread.
 */
final class Analysis {
  /** A model is made again once the exploring samples have grown by this factor. */
  private static final double GROWTH = 1.04;

  private final ServerState serverState;
  private final Recorder recorder;
  private final LiveSettings settings;
  private final EventLog log;
  private final Consumer<Outcome> publisher;
  private final BooleanSupplier covered;
  private final Throttle estimating = new Throttle(0.1, 1);
  private final Throttle fitting = new Throttle(10, 5);
  private final Throttle calibrating = new Throttle(0.5, 5);
  private final CompletableFuture<Boolean> finished = new CompletableFuture<>();
  private volatile Findings findings = Findings.NONE;
  private Calibration.@Nullable Predictor predictor;
  private long estimated;
  private long fittedAt;
  private long calibrated = -1;
  private int checkedWalkers;
  private boolean resumed;

  /**
   * The publisher writes a fit's files, and the supplier says whether exploring has covered its
   * ground.
   */
  Analysis(
      ServerState serverState,
      Recorder recorder,
      LiveSettings settings,
      EventLog log,
      Consumer<Outcome> publisher,
      BooleanSupplier covered) {
    this.serverState = serverState;
    this.recorder = recorder;
    this.settings = settings;
    this.log = log;
    this.publisher = publisher;
    this.covered = covered;
  }

  /** The latest results, for any thread. */
  Findings findings() {
    return findings;
  }

  /** Completes when a ladder is finished. */
  CompletableFuture<Boolean> finished() {
    return finished;
  }

  /** Takes a model that needs no exploring, and drives by it. */
  void adopt(LiveFit fit) {
    take(fit, "");
    Plan plan = plan(fit);
    // The run's files may have changed under the same name, so the biases themselves are compared.
    if (serverState
        .latestPlan()
        .filter(
            old -> old.repeats(plan) && isSame(old.legs().get(0).bias(), plan.legs().get(0).bias()))
        .isEmpty()) {
      drive(plan);
    }
  }

  private Plan plan(LiveFit fit) {
    Setup setup = serverState.setup().orElseThrow();
    return settings.ladder() == null
        ? DrivingPlan.optimal(fit, setup, settings)
        : LadderPlans.due(climb(serverState.passages(), fit), fit, setup, settings);
  }

  /** A finished ladder stays as it is, whatever the walkers send before they are stopped. */
  private Climb climb(List<Passage> passages, LiveFit fit) {
    LadderSettings ladder = settings.ladder();
    return ladder == null || findings.climb().finished()
        ? findings.climb()
        : Climb.of(
            serverState.snapshot().orElseThrow().plans(),
            passages,
            settings.settingsKey(),
            recorder.connected().size(),
            ladder,
            fit.estimate().conditions());
  }

  private static boolean isSame(double[] first, double[] second) {
    return first.length == second.length
        && IntStream.range(0, first.length)
            .allMatch(node -> Math.abs(first[node] - second[node]) < 1e-6);
  }

  private void take(LiveFit fit, String awaiting) {
    predictor = new Calibration.Predictor(fit);
    calibrated = -1;
    publisher.accept(fit.outcome());
    findings = findings.with(fit, awaiting);
  }

  private void drive(Plan plan) {
    recorder.publish(plan, old -> true);
    String start = plan.leg(Phase.BACK).region().text();
    log.tell(
        plan.rung() == 0
            ? "Driving between the target and " + start + "."
            : "Driving rung "
                + plan.rung()
                + ", with rests of "
                + serverState.setup().orElseThrow().system().units().describeTime(plan.rest())
                + " at "
                + start
                + ".");
  }

  /** Does what is due. The last call does all that is left, and changes no plan. */
  void update(boolean last) {
    ServerState.Snapshot state = serverState.snapshot().orElse(null);
    if (state == null) {
      return;
    }
    boolean grown =
        state.explored() > GROWTH * estimated || (state.explored() > fittedAt && fitting.isDue());
    if (!settings.hasModel()
        && (last ? state.explored() > fittedAt : grown && estimating.isDue())) {
      estimating.run(() -> estimate(state, last));
    }
    Calibration.Predictor current = predictor;
    long samples = state.total(WalkerHistory.State::samples);
    if (current != null && samples != calibrated && (last || calibrating.isDue())) {
      calibrating.run(() -> judge(current, last));
      calibrated = samples;
    }
  }

  /** Takes stock of the passages, and moves the walkers to the rung that is due. */
  private void judge(Calibration.Predictor current, boolean last) {
    LiveFit fit = Objects.requireNonNull(findings.fit());
    List<Passage> passages = serverState.passages();
    ServerState.Snapshot state = serverState.snapshot().orElseThrow();
    Climb climb = climb(passages, fit);
    findings = findings.with(Calibration.of(passages, state.plans(), current), climb);
    if (state.walkers().size() > checkedWalkers) {
      checkedWalkers = state.walkers().size();
      findings = findings.doubting(WalkerInputs.doubts(state));
    }
    Plan latest = state.latest();
    if (last || latest.rung() == 0 || !latest.settingsKey().equals(settings.settingsKey())) {
      return;
    }
    if (climb.finished()) {
      if (finished.complete(true)) {
        log.tell("The ladder is finished, so the walkers can be stopped.");
      }
      return;
    }
    Plan due = LadderPlans.due(climb, fit, state.setup(), settings);
    if (!due.repeats(latest)) {
      drive(due);
      findings = findings.with(findings.calibration(), climb(passages, fit));
    }
  }

  /**
   * Whether the folder's plan drives, but under other settings that the samples do not yet meet.
   */
  boolean wantsMoreSamples() {
    return resumed;
  }

  private void estimate(ServerState.Snapshot state, boolean last) {
    boolean news = state.explored() > GROWTH * estimated;
    estimated = news ? state.explored() : estimated;
    boolean stale =
        state.latest().drives() && !state.latest().settingsKey().equals(settings.settingsKey());
    boolean settled = state.latest().drives() && !stale;
    try {
      ExploredModel exploration = new ExploredModel(state, settings);
      Bootstrap.Spread spread = exploration.spread();
      String awaiting = settled ? "" : awaiting(spread, stale);
      boolean ready = !settled && awaiting.isEmpty();
      if (last || ready || settled || findings.fit() == null || fitting.isDue()) {
        fitting.run(
            () ->
                refit(
                    state,
                    exploration,
                    ready && !last,
                    ready && last ? "a restart, to begin driving" : awaiting));
      } else {
        findings = findings.with(findings.fit(), awaiting);
      }
    } catch (InputException e) {
      fitting.run(() -> fittedAt = state.explored());
      findings = findings.with(findings.fit(), "samples that allow a fit (" + e.getMessage() + ")");
    }
    resumed = stale && !findings.awaiting().isEmpty();
  }

  private String awaiting(Bootstrap.Spread spread, boolean stale) {
    if (!(spread.error() <= settings.tolerance())) {
      return "the error of the target's probability to fall from "
          + Words.percent(spread.error())
          + " to "
          + Words.percent(settings.tolerance());
    }
    if (Math.abs(spread.drift()) > 2 * settings.tolerance()) {
      return "the target's probability to stop drifting";
    }
    return stale || covered.getAsBoolean()
        ? ""
        : "the walkers to visit all that the bias opens to them";
  }

  private void refit(
      ServerState.Snapshot state, ExploredModel exploration, boolean ready, String awaiting) {
    fittedAt = state.explored();
    LiveFit fit = LiveFit.of(exploration.estimate(), settings);
    boolean enough = exploration.suffice(fit.number("crossings"), settings.tolerance());
    if (ready && enough) {
      Plan plan = plan(fit);
      log.tell(
          "The target's probability has settled at "
              + Words.plusMinus(
                  fit.number("target_probability"), fit.number("target_probability_error"))
              + ", after "
              + Words.count((long) fit.number("crossings"), "crossing")
              + ".");
      drive(plan);
    }

    take(fit, !ready ? awaiting : enough ? "" : "more crossings between the start and the target");
  }
}
