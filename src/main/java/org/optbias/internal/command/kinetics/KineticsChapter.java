package org.optbias.internal.command.kinetics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.optbias.internal.fit.EstimatedProblem;
import org.optbias.internal.fit.TimeRange;
import org.optbias.internal.grid.Units;
import org.optbias.internal.kinetics.KineticsResult;
import org.optbias.internal.model.Model;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.plot.Figure;
import org.optbias.internal.plot.Mark;
import org.optbias.internal.plot.Palette;
import org.optbias.internal.plot.Plot;
import org.optbias.internal.plot.Scale;
import org.optbias.internal.plot.Series;
import org.optbias.internal.plot.Sheet;
import org.optbias.internal.report.Chapter;
import org.optbias.internal.report.CvScales;
import org.optbias.internal.report.FieldFigures;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;

/** The report of a mechanism. */
final class KineticsChapter {
  /** More paths than this make a map hard to read. */
  private static final int MOST_PATHS = 4;

  private final KineticsResult result;
  private final KineticsSummary rows;
  private final Model model;
  private final Units units;
  private final List<Scale> cvs;
  private final List<Figure> figures = new ArrayList<>();

  KineticsChapter(KineticsResult result) {
    this.result = result;
    rows = new KineticsSummary(result);
    model = result.model();
    units = model.units();
    EstimatedProblem.Evidence evidence = result.estimate().evidence();
    cvs =
        CvScales.of(
            model.grid().axes(),
            evidence == null ? null : evidence.weights().walkers().get(0).input(),
            units);
  }

  Chapter chapter(Notes notes, Map<String, String> checksums) {
    addSurface();
    result.chosen().ifPresent(this::addProfile);
    result.chosen().ifPresent(this::addCommittor);
    result.chosen().ifPresent(route -> addTimes());
    Chapter chapter =
        new Chapter("kinetics", "The mechanism", verdict(), doubts(notes), figures, checksums)
            .table("Basins", sheet(rows.basinRows(this::place)));
    if (!result.transitions().isEmpty()) {
      chapter = chapter.table("Transitions", sheet(rows.transitionRows(this::place)));
    }
    for (KineticsResult.Route route : result.chosen().stream().toList()) {
      for (KineticsResult.Transition one :
          List.of(
              result.transition(route.from(), route.to()),
              result.transition(route.to(), route.from()))) {
        chapter =
            chapter
                .number(
                    "Barrier, " + one.from() + " to " + one.to(),
                    Words.plusMinus(one.barrier().value(), one.barrier().error())
                        + " "
                        + units.energyName())
                .number(
                    "Passage time, " + one.from() + " to " + one.to(),
                    rows.hasRealTimes()
                        ? TimeRange.describe(one.ends(), units)
                        : units.describeTime(one.time().value(), one.time().error()));
      }
      if (route.channels().size() > 1) {
        chapter =
            chapter.table(
                "Channels from " + pair(route), sheet(rows.channelRows(route, this::place)));
      }
    }
    return result.relaxations().isEmpty()
        ? chapter
        : chapter.table("Slowest relaxations in the model", sheet(rows.relaxationRows()));
  }

  private static Sheet sheet(List<List<String>> table) {
    Sheet sheet = new Sheet(table.get(0).toArray(String[]::new));
    table.stream().skip(1).forEach(row -> sheet.add(row.toArray()));
    return sheet;
  }

  private String place(double[] point) {
    return CvScales.describe(cvs, point);
  }

  private static String pair(KineticsResult.Route route) {
    return "basin " + route.from() + " to basin " + route.to();
  }

  private List<String> verdict() {
    List<String> lines = new ArrayList<>();
    lines.add("The free energy has " + Words.count(result.basins().size(), "basin") + ".");
    for (KineticsResult.Route route : result.chosen().stream().toList()) {
      lines.add(
          "The lowest saddle from "
              + pair(route)
              + " is at "
              + place(result.transition(route.from(), route.to()).saddle())
              + ".");
      if (route.channels().size() > 1) {
        KineticsResult.Channel main = route.channels().get(0);
        lines.add(
            "Of "
                + route.channels().size()
                + " channels, the one over "
                + place(main.saddle())
                + " carries "
                + Words.percent(main.share().value())
                + " of the transitions.");
      }
    }
    return lines;
  }

  private List<String> doubts(Notes notes) {
    List<String> doubts = new ArrayList<>(notes.warnings());
    doubts.addAll(rows.footnotes());
    doubts.add(
        rows.hasRealTimes()
            ? "The model's times are those of diffusion in the CVs, and their errors are"
                + " statistical. Only the ranges are meant to hold the real system's."
            : "Every time is only as good as the D that was given.");
    if (result.estimate().evidence() != null) {
      doubts.add(
          "Barriers and the committor are those of these CVs, which may hide a slow motion. A basin"
              + " or a path that the run never found is not in the model.");
    }
    return doubts;
  }

  /** Figures with some saddles marked, each once, and every basin on top of those. */
  private FieldFigures marked(Stream<double[]> saddles) {
    FieldFigures fields = new FieldFigures(model.landscape(), model.kt(), units, cvs);
    Set<String> seen = new HashSet<>();
    saddles
        .filter(point -> point.length > 0 && seen.add(Arrays.toString(point)))
        .forEach(point -> fields.mark(Mark.Kind.SADDLE, "", point));
    for (int k = 0; k < result.basins().size(); k++) {
      fields.mark(Mark.Kind.BASIN, "" + k, result.basins().get(k).well().position());
    }
    return fields;
  }

  private static double[][] points(KineticsResult.Profile path) {
    return IntStream.range(0, path.progress().length)
        .mapToObj(path::point)
        .toArray(double[][]::new);
  }

  /** The chosen pair's channels under their names, and its lowest path if that is none of them. */
  private static Map<String, KineticsResult.Profile> paths(KineticsResult.Route route) {
    Map<String, KineticsResult.Profile> paths = new LinkedHashMap<>();
    for (KineticsResult.Channel channel : route.channels().stream().limit(MOST_PATHS).toList()) {
      paths.put(
          route.channels().size() == 1
              ? "path"
              : "channel "
                  + (paths.size() + 1)
                  + " ("
                  + Math.round(100 * channel.share().value())
                  + "%)",
          channel.path());
    }
    if (!paths.containsValue(route.path())) {
      paths.put("lowest saddle", route.path());
    }
    return paths;
  }

  /** The saddles of the chosen pair's paths. */
  private Stream<double[]> saddles(KineticsResult.Route route) {
    return Stream.concat(
        Stream.of(result.transition(route.from(), route.to()).saddle()),
        route.channels().stream().limit(MOST_PATHS).map(KineticsResult.Channel::saddle));
  }

  private void addSurface() {
    FieldFigures fields =
        marked(
            Stream.concat(
                result.chosen().stream().flatMap(this::saddles),
                rows.shown().stream().map(KineticsResult.Transition::saddle)));
    result
        .chosen()
        .ifPresent(route -> paths(route).forEach((name, path) -> fields.path(name, points(path))));
    String caption =
        "F with its basins"
            + result
                .chosen()
                .map(
                    route ->
                        model.grid().dimension() == 1
                            ? " and the saddles between them"
                            : ", the saddles between them, and the minimum free-energy paths from "
                                + pair(route))
                .orElse("")
            + ".";
    figures.addAll(
        fields.energy(
            "Free energy",
            caption,
            "F",
            model.landscape().energy(),
            result.estimate().evidence() == null ? new double[0] : result.energyErrors()));
  }

  private void addProfile(KineticsResult.Route route) {
    boolean noisy = result.estimate().evidence() != null;
    Plot plot =
        Plot.of(
            Scale.of("progress along the path", "").between(-0.05, 1.05),
            Scale.freeEnergy("F", units));
    Map<String, KineticsResult.Profile> paths = paths(route);
    for (Map.Entry<String, KineticsResult.Profile> entry : paths.entrySet()) {
      KineticsResult.Profile path = entry.getValue();
      double top = Fields.max(path.energy());
      int highest =
          IntStream.range(0, path.energy().length)
              .filter(k -> path.energy()[k] == top)
              .findFirst()
              .orElseThrow();
      plot =
          plot.add(
                  paths.size() == 1 ? "" : entry.getKey(),
                  Series.Style.LINE,
                  path.progress(),
                  path.energy(),
                  noisy ? path.error() : new double[0])
              .add(new Mark(Mark.Kind.SADDLE, "", path.progress()[highest], top));
    }
    double[] energy = route.path().energy();
    figures.add(
        plot.add(new Mark(Mark.Kind.BASIN, "" + route.from(), 0, energy[0]))
            .add(new Mark(Mark.Kind.BASIN, "" + route.to(), 1, energy[energy.length - 1]))
            .figure(
                "Free energy along the path",
                "F from "
                    + pair(route)
                    + (noisy ? ", with one standard error" : "")
                    + ". It leaves out the width of a channel, which its share of the flux"
                    + " counts."));
  }

  private void addCommittor(KineticsResult.Route route) {
    FieldFigures fields =
        marked(saddles(route))
            .slice("the saddle", result.transition(route.from(), route.to()).saddle());

    IntStream.of(route.from(), route.to())
        .forEach(k -> fields.slice("basin " + k, result.basins().get(k).well().position()));
    List<Figure> slices =
        fields.field(
            "Committor",
            "The probability of reaching basin "
                + route.to()
                + " before basin "
                + route.from()
                + ". The transition state lies at one half.",
            Scale.of("committor", "")
                .between(
                    model.grid().dimension() == 1 ? -0.06 : 0,
                    model.grid().dimension() == 1 ? 1.06 : 1),
            Palette.DIVERGING,
            result.committor());
    // Only the first and the last slice go through the saddle.
    figures.addAll(
        slices.size() > 2 ? List.of(slices.get(0), slices.get(slices.size() - 1)) : slices);
  }

  private void addTimes() {
    List<Plot.Interval> intervals =
        result.transitions().stream()
            .filter(one -> result.route(one.from(), one.to()).isPresent())
            .map(
                one ->
                    new Plot.Interval(
                        KineticsSummary.name(one),
                        one.time().value(),
                        one.ends()[0],
                        one.ends()[1]))
            .toList();
    figures.add(
        Plot.intervals(Scale.time("mean passage time", units).log(), intervals)
            .figure(
                "Passage times",
                "The model's, from the bottom of one basin to within 1 kT of the bottom of another."
                    + (rows.hasRealTimes()
                        ? " A bar is the range for the real system."
                        : result.estimate().evidence() == null
                            ? ""
                            : " A bar spans two standard errors each way.")));
  }
}
