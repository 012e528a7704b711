package org.optbias.internal.live;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.model.Bootstrap;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.support.Words;

/**
 * Fits the samples as they grow, decides when to drive, and compares the passages with the model.
 * For one thread.
 */
final class Analyst {
  /** A model is made again once the exploring samples have grown by this factor. */
  private static final double GROWTH = 1.04;

  private final Campaign campaign;
  private final Intake intake;
  private final LiveSettings settings;
  private final Notices notices;
  private final Consumer<Outcome> publisher;
  private final BooleanSupplier covered;
  private final Pacer estimating = new Pacer(0.1, 1);
  private final Pacer fitting = new Pacer(10, 5);
  private final Pacer calibrating = new Pacer(0.5, 5);
  private volatile Findings findings = Findings.NONE;
  private Calibration.@Nullable Predictor predictor;
  private long estimated;
  private long fittedAt;
  private long calibrated = -1;

  private boolean resumed;

  /**
   * The publisher writes a fit's files, and the supplier says whether exploring has covered its
   * ground.
   */
  Analyst(
      Campaign campaign,
      Intake intake,
      LiveSettings settings,
      Notices notices,
      Consumer<Outcome> publisher,
      BooleanSupplier covered) {
    this.campaign = campaign;
    this.intake = intake;
    this.settings = settings;
    this.notices = notices;
    this.publisher = publisher;
    this.covered = covered;
  }

  /** The latest results, for any thread. */
  Findings findings() {
    return findings;
  }

  /** Takes a model that needs no exploring, and drives by it. */
  void adopt(Fitted fitted, Setup setup) {
    take(fitted, "");
    Plan plan = fitted.plan(setup, settings);
    // The run's files may have changed under the same name, so the biases themselves are compared.
    if (campaign
        .latestPlan()
        .filter(
            old ->
                old.recipe().equals(plan.recipe())
                    && isSame(old.legs().get(0).bias(), plan.legs().get(0).bias()))
        .isEmpty()) {
      drive(plan);
    }
  }

  private static boolean isSame(double[] first, double[] second) {
    return first.length == second.length
        && IntStream.range(0, first.length)
            .allMatch(node -> Math.abs(first[node] - second[node]) < 1e-6);
  }

  private void take(Fitted fitted, String awaiting) {
    predictor = new Calibration.Predictor(fitted);
    calibrated = -1;
    publisher.accept(fitted.outcome());
    findings = new Findings(fitted, findings.calibration(), awaiting);
  }

  private void drive(Plan plan) {
    intake.publish(plan, old -> true);
    notices.tell("Driving between the target and " + plan.leg(Phase.BACK).region().text() + ".");
  }

  /** Does what is due. The last call does all that is left, and changes no plan. */
  void update(boolean last) {
    Campaign.Snapshot state = campaign.snapshot().orElse(null);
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
    long samples = state.total(Track.State::samples);
    if (current != null && samples != calibrated && (last || calibrating.isDue())) {
      calibrating.run(
          () -> {
            List<Passage> passages = campaign.passages();
            Calibration calibration =
                Calibration.of(passages, campaign.snapshot().orElseThrow().plans(), current);
            findings = new Findings(findings.fitted(), calibration, findings.awaiting());
          });
      calibrated = samples;
    }
  }

  /**
   * Whether the folder's plan drives, but under other settings that the samples do not yet meet.
   */
  boolean wantsMoreSamples() {
    return resumed;
  }

  private void estimate(Campaign.Snapshot state, boolean last) {
    boolean news = state.explored() > GROWTH * estimated;
    estimated = news ? state.explored() : estimated;
    boolean stale = state.latest().drives() && !state.latest().recipe().equals(settings.recipe());
    boolean settled = state.latest().drives() && !stale;
    try {
      Exploration exploration = new Exploration(state, settings);
      Bootstrap.Spread spread = exploration.spread();
      String awaiting = settled ? "" : awaiting(spread, stale);
      boolean ready = !settled && awaiting.isEmpty();
      if (last || ready || settled || findings.fitted() == null || fitting.isDue()) {
        fitting.run(
            () ->
                fit(
                    state,
                    exploration,
                    ready && !last,
                    ready && last ? "a restart, to begin driving" : awaiting));
      } else {
        findings = new Findings(findings.fitted(), findings.calibration(), awaiting);
      }
    } catch (InputException e) {
      fitting.run(() -> fittedAt = state.explored());
      findings =
          new Findings(
              findings.fitted(),
              findings.calibration(),
              "samples that allow a fit (" + e.getMessage() + ")");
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
        : "the walkers to cover the ground that the bias opens";
  }

  private void fit(
      Campaign.Snapshot state, Exploration exploration, boolean ready, String awaiting) {
    fittedAt = state.explored();
    Fitted fitted = Fitted.of(exploration.estimate(), settings);
    boolean enough = exploration.suffice(fitted.number("crossings"), settings.tolerance());
    if (ready && enough) {
      Plan plan = fitted.plan(state.setup(), settings);
      notices.tell(
          "The target's probability has settled at "
              + Words.plusMinus(
                  fitted.number("target_probability"), fitted.number("target_probability_error"))
              + ", after "
              + Words.count((long) fitted.number("crossings"), "crossing")
              + ".");
      drive(plan);
    }

    take(
        fitted,
        !ready ? awaiting : enough ? "" : "more crossings between the start and the target");
  }
}
