package org.optbias.internal.live;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.check.SurvivalFigure;
import org.optbias.internal.dynamics.ClockFactor;
import org.optbias.internal.dynamics.FirstPassages;
import org.optbias.internal.files.Json;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Units;
import org.optbias.internal.report.Chapter;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.report.Report;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Words;

/** The server's figures, as its page, its summary and {@code summary.json} give them. */
final class Status {
  private static final int FEW_PASSAGES = 20;
  private static final int RECENT_PASSAGES = 10;

  /** Keys that are null until there is a fit. */
  private static final List<String> FITTED =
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
  private final Findings findings;
  private String verdict = "";

  Status(
      Optional<Campaign.Snapshot> state,
      Findings findings,
      LiveSettings settings,
      IntPredicate connected,
      List<String> warnings) {
    this.findings = findings;
    String phase =
        state.map(known -> known.latest().drives() ? "driving" : "exploring").orElse("waiting");
    FITTED.forEach(key -> summary.put(key, null));
    summary.put("target", settings.target()).put("samples", 0);
    Fitted fitted = findings.fitted();
    if (fitted != null) {
      Summary fit = fitted.outcome().summary();
      fit.facts().forEach(summary::put);
      summary.line(fit.text().replaceFirst("(?s)\nNotes\n.*", ""));
      fitted.estimate().notes().remarks().forEach(notes::remark);
      fitted.outcome().warnings().forEach(notes::warn);
    }
    String awaiting =
        phase.equals("driving") ? "" : state.isEmpty() ? "the first walker" : findings.awaiting();
    summary
        .line("Live run")
        .row("Phase", phase)
        .put("phase", phase)
        .put("awaiting", awaiting.isEmpty() ? null : awaiting);
    if (!awaiting.isEmpty()) {
      notes.warn(
          (fitted == null
                  ? "There is no fit yet"
                  : "Exploring is not finished, so the fit is provisional")
              + ": the server is waiting for "
              + awaiting
              + ".");
    }
    describeWalkers(
        state.map(Campaign.Snapshot::walkers).orElse(List.of()),
        connected,
        state.map(known -> known.setup().physics().units()).orElse(Units.DEFAULT));
    state.ifPresent(this::describeSystem);
    describePassages(state.map(known -> known.setup().physics().units()).orElse(Units.DEFAULT));
    warnings.forEach(notes::warn);
  }

  private void describeSystem(Campaign.Snapshot state) {
    Physics physics = state.setup().physics();
    summary
        .put("kt", physics.kt())
        .put("cvs", Axis.names(physics.axes()))
        .put("energy_unit", physics.units().energyName())
        .put("time_unit", physics.units().timeName())
        .put("plans", state.plans().size() - 1)
        .put("exploring_samples", state.explored())
        .put(
            "start_region",
            state.latest().drives() ? state.latest().leg(Phase.BACK).region().text() : null);
  }

  private void describeWalkers(List<Track.State> walkers, IntPredicate connected, Units units) {
    long stored = walkers.stream().mapToLong(Track.State::samples).sum();
    long dropped = walkers.stream().mapToLong(Track.State::dropped).sum();
    long rejected = walkers.stream().mapToLong(Track.State::rejected).sum();
    double simulated = walkers.stream().mapToDouble(Track.State::simulated).sum();
    summary
        .row(
            "Walkers",
            walkers.size()
                + ", with "
                + Words.count(stored, "sample")
                + " over "
                + units.describeTime(simulated))
        .put("stored_samples", stored)
        .put("dropped_samples", dropped)
        .put("rejected_samples", rejected)
        .put("simulated_time", simulated)
        .put(
            "walkers",
            walkers.stream()
                .map(walker -> describe(walker, connected.test(walker.number())))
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

  private static Map<String, @Nullable Object> describe(Track.State walker, boolean connected) {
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

  private void describePassages(Units units) {
    Calibration calibration = findings.calibration();
    FirstPassages toward = calibration.toward();
    ClockFactor clock = calibration.clock();
    Fitted fitted = findings.fitted();
    double model = fitted == null ? Double.NaN : fitted.number("mfpt_unbiased");
    double modelError = fitted == null ? Double.NaN : fitted.number("mfpt_unbiased_error");
    boolean calibrated = toward.arrivals() > 0;
    double time = calibrated ? clock.calibrated(model) : model;
    double error = calibrated ? clock.calibratedError(model, modelError / model) : modelError;
    double mean = toward.mean();
    double meanError = toward.error();
    summary
        .row(
            "Driven passages",
            toward.arrivals() + " to the target, " + calibration.returns() + " back")
        .put("passages", toward.arrivals())
        .put("censored", toward.count() - toward.arrivals())
        .put("return_passages", calibration.returns())
        .put("mfpt", mean)
        .put("mfpt_error", meanError)
        .put("clock_factor", clock.factor())
        .put("clock_factor_error", clock.error())
        .put("calibrated", calibrated)
        .put("mfpt_unbiased_model", model)
        .put("mfpt_unbiased", time)
        .put("mfpt_unbiased_error", error)
        .put("rate", 1 / time)
        .put("rate_error", error / (time * time))
        .put("recent_passages", recent(calibration));
    if (calibrated) {
      verdict =
          Words.count(toward.arrivals(), "driven passage")
              + " took "
              + units.describeTime(mean, meanError)
              + ", which puts the real unbiased passage time at "
              + units.describeTime(time, error)
              + ".";
      summary
          .row("Their mean time", units.describeTime(mean, meanError))
          .row("Clock factor", Words.plusMinus(clock.factor(), clock.error()))
          .row("Unbiased, calibrated", units.describeTime(time, error));
      notes.remark(
          "The calibrated time is the model's times the clock factor. Passages test the start's"
              + " well and its flank, never F or D at the barrier's top.");
    }
    if (calibrated && toward.arrivals() < FEW_PASSAGES) {
      notes.warn(
          "The clock factor rests on only "
              + Words.count(toward.arrivals(), "passage")
              + ". Run longer.");
    }
    if (calibration.passages().size() >= Campaign.MOST_PASSAGES) {
      notes.warn(
          "Only the first "
              + Campaign.MOST_PASSAGES
              + " passages are used, and more would not improve the rate. Stop the walkers.");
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

  /** The result, which writes the files of the fit. */
  Outcome outcome() {
    Fitted fitted = findings.fitted();
    return Outcome.of(
        summary,
        notes,
        (folder, force) -> {
          if (fitted == null) {
            throw new InputException("there is no fit to write yet; run the walkers longer");
          }
          fitted.outcome().writer().accept(folder, force);
          if (findings.calibration().toward().arrivals() > 0) {
            Report.extend(folder, chapter(fitted), summary);
          }
        });
  }

  private Chapter chapter(Fitted fitted) {
    FirstPassages toward = findings.calibration().toward();
    Units units = fitted.estimate().conditions().units();
    summary.command(fitted.outcome().summary().command());
    return new Chapter(
        "live",
        "Driven passages",
        List.of(verdict),
        notes.warnings().stream()
            .filter(text -> !fitted.outcome().warnings().contains(text))
            .toList(),
        List.of(
            SurvivalFigure.of(
                "Survival of the driven walkers", toward, "exponential", toward.mean(), units)),
        Map.of());
  }
}
