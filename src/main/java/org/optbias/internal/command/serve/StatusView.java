package org.optbias.internal.command.serve;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.control.Problem;
import org.optbias.internal.dynamics.ClockFactor;
import org.optbias.internal.dynamics.FirstPassages;
import org.optbias.internal.files.Json;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Units;
import org.optbias.internal.live.drive.Calibration;
import org.optbias.internal.live.drive.LiveFit;
import org.optbias.internal.live.protocol.Phase;
import org.optbias.internal.live.protocol.Sample;
import org.optbias.internal.live.protocol.SimulatedSystem;
import org.optbias.internal.live.state.Passage;
import org.optbias.internal.live.state.ServerState;
import org.optbias.internal.live.state.WalkerHistory;
import org.optbias.internal.passage.Comparison;
import org.optbias.internal.report.Chapter;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.report.Report;
import org.optbias.internal.report.SurvivalFigure;
import org.optbias.internal.support.Caveats;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Words;

/** A status as text, as the JSON that the page shows, and as a chapter of the report. */
final class StatusView {
  private static final int FEW_PASSAGES = 20;
  private static final int RECENT_PASSAGES = 10;

  /** Keys that are null until there is a fit. */
  private static final List<String> KEYS_OF_FIT =
      List.of(
          "kt",
          "effective_samples",
          "sigma",
          "lambda",
          "target_probability",
          "target_probability_error",
          "mfpt_unbiased",
          "mfpt_unbiased_error",
          "mfpt_biased");

  private final Summary summary = new Summary();
  private final Notes notes = new Notes();
  private final Status status;
  private final Findings findings;
  private final LadderView ladder;
  private String headline = "";

  private StatusView(Status status) {
    this.status = status;
    findings = status.findings();
    String phase = status.stage().name().toLowerCase(Locale.ROOT);
    KEYS_OF_FIT.forEach(key -> summary.put(key, null));
    summary.put("target", status.target()).put("samples", 0);
    ladder = new LadderView(status);
    LiveFit fit = findings.fit();
    if (fit != null) {
      fit.outcome().summary().facts().forEach(summary::put);
    }
    if (status.ladder()) {
      ladder.describe(summary, notes);
    }
    if (fit != null) {
      describeFit(fit);
    }
    String awaiting = status.awaiting() + ladder.awaiting();
    summary
        .line("Live run")
        .row("Phase", phase)
        .put("phase", phase)
        .put("awaiting", awaiting.isEmpty() ? null : awaiting);
    if (!awaiting.isEmpty()) {
      notes.doubt(
          (status.stage() == Status.Stage.CLIMBING
                  ? "The ladder is not finished, so the rate is provisional"
                  : fit == null
                      ? "There is no fit yet"
                      : "Exploring is not finished, so the fit is provisional")
              + ": the server is waiting for "
              + awaiting
              + ". Run the walkers longer.");
    }
    describeWalkers();
    Optional.ofNullable(status.state()).ifPresent(this::describeSystem);
    describePassages();
    if (!status.ladder()) {
      describeCalibration();
    }
    findings.doubts().forEach(notes::doubt);
    status.warnings().forEach(notes::warn);
  }

  /** The result, which writes the files of the fit. */
  static Outcome of(Status status) {
    return new StatusView(status).outcome();
  }

  /** A ladder's rate does not rest on the model, so neither does its verdict. */
  private void describeFit(LiveFit fit) {
    Caveats caveats = fit.outcome().caveats();
    if (status.ladder()) {
      Problem problem = fit.estimate().problem();
      summary.line("The model that the rungs come from");
      summary.row("Start", problem.model().grid().describe(problem.start()));
      summary.row(
          "Target probability",
          Words.plusMinus(
              fit.number("target_probability"), fit.number("target_probability_error")));
      summary
          .row("Its own passage time", status.units().describeTime(fit.number("mfpt_unbiased")))
          .line("");
      summary.put("model_verdict", caveats.verdict()).put("model_warnings", caveats.warnings());
      if (!caveats.doubts().isEmpty()) {
        notes.remark(
            "The model is doubtful, for the reasons in its report. The rate does not rest on it:"
                + " its rungs test each other.");
      }
      return;
    }
    summary.line(fit.outcome().summary().body());
    fit.estimate().notes().remarks().forEach(notes::remark);
    caveats.warnings().forEach(notes::warn);
    caveats.doubts().forEach(notes::doubt);
  }

  private void describeSystem(ServerState.Snapshot state) {
    SimulatedSystem system = state.setup().system();
    summary
        .put("kt", system.kt())
        .put("cvs", Axis.names(system.axes()))
        .put("energy_unit", system.units().energyName())
        .put("time_unit", system.units().timeName())
        .put("plans", state.plans().size() - 1)
        .put("exploring_samples", state.explored())
        .put(
            "start_region",
            state.latest().drives() ? state.latest().leg(Phase.BACK).region().text() : null);
  }

  private void describeWalkers() {
    List<WalkerHistory.State> walkers = status.walkers();
    long stored = status.total(WalkerHistory.State::samples);
    long dropped = status.total(WalkerHistory.State::dropped);
    long rejected = status.total(WalkerHistory.State::rejected);
    double simulated = status.simulatedTime();
    summary
        .row(
            "Walkers",
            walkers.size()
                + ", with "
                + Words.count(stored, "sample")
                + " over "
                + status.units().describeTime(simulated))
        .put("stored_samples", stored)
        .put("dropped_samples", dropped)
        .put("rejected_samples", rejected)
        .put("simulated_time", simulated)
        .put(
            "walkers",
            walkers.stream()
                .map(walker -> describe(walker, status.connected().contains(walker.number())))
                .toList());
    if (dropped > 0) {
      notes.warn(
          "Walkers dropped "
              + Words.count(dropped, "sample")
              + " while the server was away or slow. Raise BUFFER or PACE to keep them.");
    }
    if (rejected > 0) {
      notes.warn(
          Words.count(rejected, "sample")
              + " left out for holding nan, lying far beyond the range, or having felt another"
              + " server's bias. Check that the walkers are stable.");
    }
  }

  private static Map<String, @Nullable Object> describe(
      WalkerHistory.State walker, boolean connected) {
    Sample latest = walker.latest();
    return Json.object(
        "walker",
        walker.number(),
        "name",
        walker.name(),
        "connected",
        connected,
        "phase",
        (latest == null ? Phase.WAITING : latest.phase()).word(),
        "step",
        walker.lastStep(),
        "point",
        latest == null ? null : latest.point(),
        "simulated_time",
        walker.simulated(),
        "samples",
        walker.samples(),
        "dropped",
        walker.dropped(),
        "rejected",
        walker.rejected(),
        "passages",
        walker.arrivals());
  }

  private void describePassages() {
    Calibration calibration = findings.calibration();
    long toward =
        status.ladder()
            ? status.total(WalkerHistory.State::arrivals)
            : calibration.toward().arrivals();
    long back =
        status.ladder()
            ? calibration.passages().stream()
                .filter(one -> one.phase() == Phase.BACK && !one.censored())
                .count()
            : calibration.returns();
    summary
        .row("Driven passages", toward + " to the target, " + back + " back")
        .put("passages", toward)
        .put("return_passages", back)
        .put("calibrated", false)
        .put("mfpt_unbiased_model", status.unbiasedTime().model())
        .put("recent_passages", recent(calibration));
    if (calibration.passages().size() >= ServerState.MOST_PASSAGES) {
      notes.warn(
          "Only the first "
              + ServerState.MOST_PASSAGES
              + " passages are used, and more would not improve the rate. Stop the walkers.");
    }
  }

  private void describeCalibration() {
    Units units = status.units();
    Calibration calibration = findings.calibration();
    FirstPassages toward = calibration.toward();
    ClockFactor clock = calibration.clock();
    Status.UnbiasedTime unbiased = status.unbiasedTime();
    boolean calibrated = unbiased.calibrated();
    double time = unbiased.time();
    double error = unbiased.error();
    double mean = toward.mean();
    double meanError = toward.error();
    summary
        .put("censored", toward.count() - toward.arrivals())
        .put("mfpt", mean)
        .put("mfpt_error", meanError)
        .put("clock_factor", clock.factor())
        .put("clock_factor_error", clock.error())
        .put("calibrated", calibrated)
        .put("mfpt_unbiased", time)
        .put("mfpt_unbiased_error", error)
        .put("rate", unbiased.rate())
        .put("rate_error", unbiased.rateError());
    if (calibrated) {
      headline =
          Words.count(toward.arrivals(), "driven passage")
              + " took "
              + units.describeTime(mean, meanError)
              + ", which calibrates the unbiased passage time to "
              + units.describeTime(time, error)
              + ".";
      summary
          .row("Their mean time", units.describeTime(mean, meanError))
          .row("Clock factor", Words.plusMinus(clock.factor(), clock.error()))
          .row("Unbiased, calibrated", units.describeTime(time, error));
      notes.doubt(
          Comparison.NO_RATE
              + " For the true rate, start the server again with "
              + Setting.LADDER
              + ".");
    }
    if (calibrated && toward.arrivals() < FEW_PASSAGES) {
      notes.doubt(
          "The clock factor rests on only "
              + Words.count(toward.arrivals(), "passage")
              + ". Run longer.");
    }
  }

  private static List<Map<String, @Nullable Object>> recent(Calibration calibration) {
    List<Passage> all = calibration.passages();
    return IntStream.iterate(all.size() - 1, i -> i >= 0, i -> i - 1)
        .filter(i -> !all.get(i).censored())
        .limit(RECENT_PASSAGES)
        .mapToObj(
            i ->
                Json.object(
                    "walker",
                    all.get(i).walker(),
                    "phase",
                    all.get(i).phase().word(),
                    "start",
                    all.get(i).start(),
                    "duration",
                    all.get(i).duration(),
                    "predicted",
                    calibration.predicted()[i]))
        .toList();
  }

  private Outcome outcome() {
    LiveFit fit = findings.fit();
    return Outcome.of(
        summary,
        notes,
        (folder, force) -> {
          if (fit == null) {
            throw new InputException("there is no fit to write yet; run the walkers longer");
          }
          fit.outcome().writer().accept(folder, force);
          summary.command(fit.outcome().summary().command());
          List<String> doubts =
              notes.warnings().stream()
                  .filter(text -> !fit.outcome().warnings().contains(text))
                  .toList();
          if (status.ladder()) {
            ladder
                .chapter(doubts)
                .ifPresent(chapter -> Report.sequel(summary, () -> chapter).extend(folder));
          } else if (findings.calibration().toward().arrivals() > 0) {
            Report.sequel(summary, () -> chapter(doubts)).extend(folder);
          }
        });
  }

  private Chapter chapter(List<String> doubts) {
    FirstPassages toward = findings.calibration().toward();
    Units units = status.units();
    return new Chapter(
        "live",
        "Driven passages",
        List.of(headline),
        doubts,
        List.of(
            SurvivalFigure.of(
                "Survival of the driven walkers", toward, "exponential", toward.mean(), units)),
        Map.of());
  }
}
