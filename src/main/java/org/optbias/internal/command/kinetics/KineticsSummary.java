package org.optbias.internal.command.kinetics;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.optbias.Measurement;
import org.optbias.internal.fes.BasinList;
import org.optbias.internal.files.Json;
import org.optbias.internal.fit.EstimatedModel;
import org.optbias.internal.fit.TimeRange;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Units;
import org.optbias.internal.kinetics.KineticsResult;
import org.optbias.internal.report.ModelRows;
import org.optbias.internal.support.Caveats;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Words;

/** A mechanism as text and JSON. */
final class KineticsSummary {
  static final String TITLE = "Basins, barriers and passage times";

  /** Marks a transition that has doubts of its own. */
  private static final String MARK = " *";

  private final KineticsResult result;
  private final Grid grid;
  private final Units units;
  private final Summary summary = new Summary();

  KineticsSummary(KineticsResult result) {
    this.result = result;
    grid = result.model().grid();
    units = result.model().units();
  }

  Summary summary() {
    EstimatedModel estimate = result.estimate();
    ModelRows.add(summary.line(TITLE), result.model(), estimate.conditions(), estimate.evidence());
    summary
        .line("")
        .line("Basins, the lowest first")
        .columns(basinRows(this::place))
        .put("basins", result.basins().stream().map(KineticsSummary::facts).toList())
        .put("transitions", result.transitions().stream().map(this::facts).toList());
    if (!result.transitions().isEmpty()) {
      summary.line("").line("Transitions").columns(transitionRows(this::place));
      footnotes().forEach(line -> summary.line("  " + line));
    }
    if (!result.relaxations().isEmpty()) {
      summary.line("").line("Slowest relaxations in the model").columns(relaxationRows());
    }
    summary
        .put(
            "relaxation_times",
            result.relaxations().stream().map(one -> one.time().value()).toList())
        .put(
            "relaxation_times_error",
            result.relaxations().stream().map(one -> one.time().error()).toList())
        .put(
            "relaxation_basins",
            result.relaxations().stream().map(one -> List.of(one.first(), one.second())).toList())
        .put("pair", result.chosen().map(route -> List.of(route.from(), route.to())).orElse(null));
    for (KineticsResult.Route route : result.chosen().stream().toList()) {
      String pair = " from basin " + route.from() + " to basin " + route.to();
      if (route.channels().size() > 1) {
        summary.line("").line("Channels" + pair).columns(channelRows(route, this::place));
      } else {
        summary.line("").line("One channel carries the transitions" + pair + ".");
      }
    }
    return summary;
  }

  private String place(double[] point) {
    return grid.describe(point);
  }

  private static String text(Measurement value) {
    return Double.isNaN(value.value()) ? "unknown" : Words.plusMinus(value.value(), value.error());
  }

  private String time(Measurement value) {
    return Double.isNaN(value.value())
        ? "unknown"
        : units.describeTime(value.value(), value.error());
  }

  private String inEnergyUnits(String name) {
    return name + " (" + units.energyName() + ")";
  }

  /** The basins under a heading, given how to write a point. */
  List<List<String>> basinRows(Function<double[], String> place) {
    List<List<String>> rows =
        new ArrayList<>(List.of(List.of("Basin", inEnergyUnits("F"), "Population", "Position")));
    for (KineticsResult.Basin basin : result.basins()) {
      rows.add(
          List.of(
              "" + (rows.size() - 1),
              text(basin.well().energy()),
              text(basin.population()),
              place.apply(basin.well().position())));
    }
    return rows;
  }

  /** The main transitions under a heading; all of them would fill screens. */
  List<List<String>> transitionRows(Function<double[], String> place) {
    List<List<String>> rows =
        new ArrayList<>(
            List.of(
                List.of(
                    "Basins",
                    inEnergyUnits("Barrier"),
                    "Time in the model",
                    "Real time",
                    "Saddle")));
    for (KineticsResult.Transition one : shown()) {
      rows.add(
          List.of(
              name(one),
              text(one.barrier()),
              time(one.time()),
              TimeRange.describe(one.ends(), units),
              one.saddle().length == 0 ? "none known" : place.apply(one.saddle())));
    }
    // With a given D, nothing is known of the real system beyond the model.
    return hasRealTimes()
        ? rows
        : rows.stream()
            .map(row -> List.of(row.get(0), row.get(1), row.get(2), row.get(4)))
            .toList();
  }

  /** Whether the run itself says how far the real times may be from the model's. */
  boolean hasRealTimes() {
    return !result.estimate().diffusion().lags().isEmpty();
  }

  /** A transition's basins, marked if it has doubts. */
  static String name(KineticsResult.Transition one) {
    return one.from() + " to " + one.to() + (one.doubts().isEmpty() ? "" : MARK);
  }

  /** Those of the lowest basin, among the lowest few, and of the chosen pair. */
  List<KineticsResult.Transition> shown() {
    return result.transitions().stream()
        .filter(
            one ->
                Math.min(one.from(), one.to()) == 0
                    || Math.max(one.from(), one.to()) < Limits.BASINS_WITH_PATHS
                    || result.route(one.from(), one.to()).isPresent())
        .toList();
  }

  /** What the table of transitions leaves unsaid. */
  List<String> footnotes() {
    List<String> lines = new ArrayList<>();
    if (shown().stream().anyMatch(one -> !one.doubts().isEmpty())) {
      lines.add(
          "Do not trust the transitions marked"
              + MARK
              + "; "
              + KineticsJob.TRANSITIONS
              + " says why.");
    }
    if (shown().size() < result.transitions().size()) {
      lines.add(
          KineticsJob.TRANSITIONS + " has all " + result.transitions().size() + " transitions.");
    }
    return lines;
  }

  List<List<String>> relaxationRows() {
    List<List<String>> rows = new ArrayList<>(List.of(List.of("Time", "Process")));
    for (KineticsResult.Relaxation one : result.relaxations()) {
      rows.add(
          List.of(
              time(one.time()),
              one.second().isEmpty()
                  ? "within " + named(one.first())
                  : named(one.first()) + " against " + named(one.second())));
    }
    return rows;
  }

  private static String named(List<Integer> basins) {
    return (basins.size() > 1 ? "basins " : "basin ") + Words.list(basins);
  }

  List<List<String>> channelRows(KineticsResult.Route route, Function<double[], String> place) {
    List<List<String>> rows =
        new ArrayList<>(
            List.of(List.of("Channel", "Share of the flux", inEnergyUnits("Barrier"), "Saddle")));
    for (KineticsResult.Channel channel : route.channels()) {
      rows.add(
          List.of(
              "" + rows.size(),
              text(channel.share()),
              Words.number(barrier(channel, route.from())),
              place.apply(channel.saddle())));
    }
    return rows;
  }

  private double barrier(KineticsResult.Channel channel, int from) {
    return channel.energy() - result.basins().get(from).well().energy().value();
  }

  private static Object facts(KineticsResult.Basin basin) {
    BasinList.Well well = basin.well();
    return Json.object(
        "position", well.position(),
        "free_energy", well.energy().value(),
        "free_energy_error", well.energy().error(),
        "population", basin.population().value(),
        "population_error", basin.population().error(),
        "depth", well.depth(),
        "target", well.target());
  }

  private Object facts(KineticsResult.Transition one) {
    return Json.object(
        "from",
        one.from(),
        "to",
        one.to(),
        "saddle",
        one.saddle().length == 0 ? null : one.saddle(),
        "barrier",
        one.barrier().value(),
        "barrier_error",
        one.barrier().error(),
        "mfpt",
        one.time().value(),
        "mfpt_error",
        one.time().error(),
        "mfpt_range",
        one.range() == null ? null : one.ends(),
        "crossings",
        one.crossings(),
        "channels",
        result
            .route(one.from(), one.to())
            .map(
                route ->
                    route.channels().stream().map(channel -> facts(channel, one.from())).toList())
            .orElse(null),
        "verdict",
        new Caveats(one.doubts(), List.of(), List.of()).verdict(),
        "doubts",
        one.doubts());
  }

  private Object facts(KineticsResult.Channel channel, int from) {
    return Json.object(
        "share", channel.share().value(),
        "share_error", channel.share().error(),
        "saddle", channel.saddle(),
        "barrier", barrier(channel, from));
  }
}
