package org.optbias.internal.command.serve;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.optbias.internal.files.Json;
import org.optbias.internal.grid.Units;
import org.optbias.internal.live.drive.Climb;
import org.optbias.internal.live.drive.DrivenRung;
import org.optbias.internal.live.state.WalkerHistory;
import org.optbias.internal.rate.RateResult;
import org.optbias.internal.report.Chapter;
import org.optbias.internal.report.RateChapter;
import org.optbias.internal.report.RateView;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Words;

/** The part of a status that tells of the flooding ladder, in the terms of {@code rate}. */
final class LadderView {
  /** A rescaled time is short by up to half a sample's share, which is 5% at this many. */
  private static final int FEWEST_SAMPLES = 10;

  /** Restarts cut a passage a few times at most, and replica exchange all the time. */
  private static final int MOST_CUTS = 5;

  /** Keys that are null until a rung has enough arrivals. */
  private static final List<String> KEYS_OF_RATE =
      List.of("mfpt", "mfpt_low", "mfpt_high", "rate", "rate_low", "rate_high", "method");

  private final Status status;
  private final Climb climb;

  LadderView(Status status) {
    this.status = status;
    climb = status.findings().climb();
  }

  /** What the ladder waits for; empty unless it is being climbed. */
  String awaiting() {
    DrivenRung due = climb.due();
    if (status.stage() != Status.Stage.CLIMBING) {
      return "";
    }
    if (due == null || due.missing() == 0) {
      return "passages on the next rung";
    }
    double rest = due.plan().rest();
    double cost = due.missing() * (rest + (due.arrivals() > 0 ? due.meanTime() : rest));
    return Words.count(due.missing(), "more passage")
        + " on "
        + due.name()
        + ", which will take about "
        + status.units().describeTime(Double.parseDouble(Words.number(cost, 2)))
        + " of MD";
  }

  /** Adds the rate so far and the rungs, and says what to distrust. */
  void describe(Summary summary, Notes notes) {
    KEYS_OF_RATE.forEach(key -> summary.put(key, null));
    summary.put("trajectories", 0).put("censored", 0).put("ensembles", List.of());
    RateResult rate = climb.rate();
    if (rate != null) {
      Summary ofRate = new RateView(rate).summary();
      ofRate.facts().forEach(summary::put);
      summary.line(ofRate.body());
      // The server itself runs what an unsettled estimate asks for.
      rate.caveats().warnings().stream()
          .filter(text -> !rate.caveats().doubts().contains(text))
          .forEach(notes::warn);
      if (climb.finished()) {
        rate.caveats().doubts().forEach(notes::doubt);
      }
      checkSamples(rate, notes);
    }
    Units units = status.units();
    summary.put(
        "rungs",
        climb.rungs().stream()
            .map(
                rung ->
                    Json.object(
                        "name", rung.name(),
                        "passages", rung.arrivals(),
                        "missing", rung.missing(),
                        "rest", rung.plan().rest()))
            .toList());
    if (climb.finished()) {
      notes.remark(
          "On the gentlest rung, walkers rested for "
              + units.describeTime(climb.top().orElseThrow().plan().rest())
              + " between passages. No rung can show a motion that is much slower than that.");
    }
  }

  private void checkSamples(RateResult rate, Notes notes) {
    double interval = status.simulatedTime() / status.total(WalkerHistory.State::samples);
    if (rate.estimate().ensembles().get(0).biased().mean() < FEWEST_SAMPLES * interval) {
      notes.doubt(
          "A passage on the strongest rung has fewer than "
              + FEWEST_SAMPLES
              + " samples, so its rescaled time is too short. Lower the walkers' PACE, and use a"
              + " new folder.");
    }
    if (climb.rungs().stream()
        .anyMatch(
            rung ->
                rung.missing() == 0 && rung.runs().size() > (1 + MOST_CUTS) * rung.arrivals())) {
      notes.doubt(
          "Passages were interrupted over "
              + MOST_CUTS
              + " times each, so few began with a rest. Run the walkers without replica exchange,"
              + " and in longer jobs.");
    }
  }

  /** The part of the report, once there is a rate. */
  Optional<Chapter> chapter(List<String> doubts) {
    return Optional.ofNullable(climb.rate())
        .map(rate -> new RateChapter(rate).of(Map.of()))
        .map(
            whole ->
                new Chapter(
                    "live",
                    whole.title(),
                    whole.verdict(),
                    doubts,
                    whole.figures(),
                    Map.of(),
                    whole.numbers(),
                    whole.tables()));
  }
}
