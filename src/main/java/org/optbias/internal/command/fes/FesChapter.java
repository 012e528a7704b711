package org.optbias.internal.command.fes;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.optbias.Measurement;
import org.optbias.internal.fes.BasinList;
import org.optbias.internal.fes.BlockErrors;
import org.optbias.internal.fes.Course;
import org.optbias.internal.fes.FesResult;
import org.optbias.internal.fes.SurfaceSource;
import org.optbias.internal.fes.Trace;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Units;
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
import org.optbias.internal.report.Page;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/** The page of a free-energy surface, which says whether its run has converged. */
final class FesChapter {
  /** More curves than this cannot be told apart. The table has them all. */
  private static final int MOST_CURVES = 5;

  /** A figure of a free energy ends this many kT above its highest basin or saddle, or so. */
  private static final double HEADROOM = 1.4;

  private static final double USUAL_TOP = 15;

  /** Hills that have shrunk to less than this share show better on a logarithmic axis. */
  private static final double SHRUNK = 0.1;

  private final FesResult result;
  private final Course course;
  private final List<String> regions;
  private final Units units;
  private final Grid grid;
  private final List<Scale> cvs;
  private final Scale clock;
  private final boolean weighted;
  private final List<Course.Difference> shown;

  private FesChapter(FesResult result, Course course, List<String> regions) {
    this.result = result;
    this.regions = regions;
    this.course = course;
    units = result.conditions().units();
    grid = course.landscape().grid();
    cvs = scales(grid.axes());
    clock = course.origin().timed() ? Scale.time("time", units) : Scale.count("row");
    weighted = result.origin().kind() == SurfaceSource.Kind.SAMPLES;
    shown =
        course.differences().stream()
            .filter(one -> Double.isFinite(one.last().value()))
            .limit(MOST_CURVES)
            .toList();
  }

  static Chapter of(FesResult result, Course course, List<String> regions) {
    FesChapter page = new FesChapter(result, course, regions);
    Chapter chapter =
        new Chapter(
            "fes",
            "The free energy",
            page.verdict(),
            result.caveats().warnings(),
            page.figures(),
            Chapter.checksums(course.origin().files()));
    for (Course.Difference difference : page.shown.stream().limit(3).toList()) {
      chapter = chapter.number(page.name(difference), page.energy(difference.last()));
    }
    if (course.origin().timed()) {
      chapter = chapter.number("The run so far", page.units.describeTime(course.origin().end()));
    }
    return chapter.table("Basins, in " + page.units.energyName(), page.basins());
  }

  private List<Scale> scales(List<Axis> axes) {
    return CvScales.of(axes, course.origin().input(), units);
  }

  private String energy(Measurement value) {
    return Words.plusMinus(value.value(), value.error()) + " " + units.energyName();
  }

  private String name(Course.Difference difference) {
    return switch (difference.basin()) {
      case Course.Difference.ASKED -> "F(" + regions.get(1) + ") \u2212 F(" + regions.get(0) + ")";
      case Course.Difference.SIDES ->
          "F(higher " + grid.axis(0).name() + ") \u2212 F(lower) in the basin";
      default -> "F(basin " + difference.basin() + ") \u2212 F(basin 0)";
    };
  }

  private List<String> verdict() {
    List<String> sentences = new ArrayList<>();
    if (course.times().length == 1) {
      return List.of(
          "An OPES state is one moment of the run, and cannot show whether that has converged. Use "
              + Setting.WEIGHTS
              + ".");
    }
    sentences.add(
        !result.caveats().doubts().isEmpty()
            ? "Do not take this run as converged."
            : result.basins().size() > 1
                ? "No check finds fault with the convergence of the low basins."
                : "The run has found only one basin on these CVs, so there is little to check.");
    Optional<Course.Difference> unknown =
        shown.stream().filter(one -> Double.isNaN(Fields.sum(one.late()))).findFirst();
    String half = "the second half of the " + (weighted ? "samples" : "hills");
    unknown.ifPresent(
        one -> sentences.add("For part of " + half + ", " + name(one) + " is not known at all."));
    shown.stream()
        .max(Comparator.comparingDouble(FesChapter::range))
        .filter(one -> unknown.isEmpty())
        .ifPresent(
            one ->
                sentences.add(
                    "Over "
                        + half
                        + ", "
                        + name(one)
                        + (shown.size() > 1 ? " moves most, by " : " moves by ")
                        + Words.number(range(one), 2)
                        + " "
                        + units.energyName()
                        + "."));
    sentences.add("Nothing here can show a state that the run never found.");
    return sentences;
  }

  private static double range(Course.Difference difference) {
    return Fields.max(difference.late()) - Fields.min(difference.late());
  }

  private Sheet basins() {
    Sheet table =
        new Sheet(
            "Basin",
            "Bottom",
            "F at the bottom",
            "\u0394F of the whole basin",
            "Population",
            "Depth");
    double[] mass = course.landscape().probabilities();
    int[] owners = course.catchments().owners();
    for (int k = 0; k < result.basins().size(); k++) {
      int index = k;
      BasinList.Well well = result.basins().get(k);
      table.add(
          "" + k,
          CvScales.describe(cvs, well.position()),
          Words.plusMinus(well.energy().value(), well.energy().error()),
          Double.isNaN(result.conditions().kt())
              ? ""
              : course.differences().stream()
                  .filter(one -> index > 0 && one.basin() == index)
                  .map(Course.Difference::last)
                  .map(last -> Words.plusMinus(last.value(), last.error()))
                  .findFirst()
                  .orElse("0"),
          Double.isNaN(result.conditions().kt())
              ? ""
              : Words.percent(
                  Fields.sum(
                      Fields.of(mass.length, node -> owners[node] == index ? mass[node] : 0))),
          well.depth());
    }
    return table;
  }

  private List<Figure> figures() {
    FieldFigures fields = new FieldFigures(course.landscape(), course.scale(), units, cvs);
    for (int k = 0; k < result.basins().size(); k++) {
      double[] bottom = result.basins().get(k).position();
      fields.mark(Mark.Kind.BASIN, "" + k, bottom).slice("basin " + k, bottom);
    }
    course
        .catchments()
        .saddles()
        .forEach(node -> fields.mark(Mark.Kind.SADDLE, "", grid.point(node)));
    double[] errors = result.surface().errors();
    List<Figure> figures =
        new ArrayList<>(
            fields.energy(
                "Free energy",
                (weighted ? "From the reweighted samples" : "From the bias")
                    + (errors.length > 0 && grid.dimension() == 1
                        ? ", with one standard error."
                        : "."),
                "F",
                course.landscape().energy(),
                errors));
    if (course.times().length > 1) {
      if (!shown.isEmpty()) {
        figures.addAll(List.of(againstTime(), againstBlocks()));
      }
      addTraces(figures);
      addHeights(figures);
      IntStream.range(0, grid.dimension()).forEach(d -> figures.add(profiles(d)));
    }
    if (errors.length > 0) {
      figures.add(
          fields.oneField(
              "Error of the free energy",
              "One standard error, from blocks of time.",
              Scale.of("error of F", units.energyName()).between(0, Double.NaN),
              Palette.MAGMA,
              errors));
    }
    return figures;
  }

  private Figure againstTime() {
    double[] times = course.times();
    Plot plot = Plot.of(clock, Scale.of("\u0394F", units.energyName()));
    double[] ends = {times[0], times[times.length - 1]};
    for (Course.Difference difference : shown) {
      Measurement last = difference.last();
      plot =
          plot.add(
                  name(difference),
                  weighted ? Series.Style.JOINED : Series.Style.LINE,
                  times,
                  difference.values())
              .add(
                  "",
                  Series.Style.DASHED,
                  ends,
                  Fields.of(2, k -> last.value()),
                  last.error(),
                  last.error());
    }
    return plot.figure(
        "Free energy of the basins against time",
        (Double.isNaN(result.conditions().kt())
                ? "Of each basin's bottom, since no temperature is given"
                : "Of each basin as a whole")
            + ", had the run ended at that time. It should level off within the"
            + " band, which is one standard error of the last value.");
  }

  private Figure againstBlocks() {
    Plot plot =
        Plot.of(
            (course.origin().timed()
                    ? Scale.time("block length", units)
                    : Scale.of("rows in a block", ""))
                .log(),
            Scale.of("error of \u0394F", units.energyName()).between(0, Double.NaN));
    for (Course.Difference difference : shown) {
      BlockErrors blocks = difference.blocks();
      plot =
          plot.add(
                  name(difference),
                  Series.Style.JOINED,
                  blocks.lengths(),
                  blocks.errors(),
                  blocks.uncertainties())
              .add(
                  "",
                  Series.Style.DASHED,
                  blocks.lengths(),
                  Fields.of(blocks.lengths().length, k -> difference.error()));
    }
    return plot.figure(
        "Error against the block size",
        weighted
            ? "Plain block averaging of the weights. It levels off once the blocks outlast the"
                + " correlations. The dashed line is the error that is reported"
                + (course.origin().integrated() ? ", of mean-force integration." : ".")
            : "The error of the mean over the second half of the hills. Under tempering it keeps"
                + " rising, since each surface holds all earlier hills. The dashed line is the"
                + " error of the last surface, from the scatter in that half.");
  }

  private void addTraces(List<Figure> figures) {
    SurfaceSource.Traces origin = course.origin();
    Map<Axis, List<Trace>> byCv =
        origin.cvs().stream()
            .collect(Collectors.groupingBy(Trace::axis, LinkedHashMap::new, Collectors.toList()));
    byCv.forEach(
        (axis, traces) -> {
          Plot plot =
              dots(
                  Plot.of(
                      clock,
                      scales(List.of(axis.periodic() ? axis : Axis.open(axis.name()))).get(0)),
                  traces);
          double first =
              traces.stream().mapToDouble(trace -> Fields.min(trace.times())).min().orElse(0);
          figures.add(
              plot.grey("left out", first, origin.start())
                  .figure(
                      axis.name() + " against time",
                      (weighted ? "Evenly spaced rows." : "The centres of the hills.")
                          + (traces.size() > 1 ? " Each trajectory has a colour." : "")
                          + " A converged run goes back and forth over the whole range, to the"
                          + " end."));
        });
  }

  private static Plot dots(Plot axes, List<Trace> traces) {
    Plot plot = axes;
    for (Trace trace : traces) {
      plot =
          plot.add(
              traces.size() > 1 && traces.size() <= MOST_CURVES ? tail(trace.file(), traces) : "",
              Series.Style.DOTS,
              trace.times(),
              trace.values());
    }
    return plot;
  }

  /** The shortest end of a file's path that tells it from the others. */
  private static String tail(Path file, List<Trace> traces) {
    for (int first = file.getNameCount() - 1; first > 0; first--) {
      Path end = file.subpath(first, file.getNameCount());
      if (traces.stream().filter(trace -> trace.file().endsWith(end)).count() == 1) {
        return end.toString();
      }
    }
    return file.toString();
  }

  private void addHeights(List<Figure> figures) {
    if (course.heights().isEmpty()) {
      return;
    }
    double[] heights = course.heights().get(0).values();
    Scale scale = Scale.of("height", units.energyName());
    boolean shrunk = Fields.quantile(heights, 0.5) < SHRUNK * Fields.max(heights);
    figures.add(
        dots(
                Plot.of(
                    Scale.time("time", units), shrunk ? scale.log() : scale.between(0, Double.NaN)),
                course.heights())
            .figure(
                "Hill heights against time",
                "As they were added to the bias. Under tempering they fall; tall ones late in the"
                    + " run mean that it has found something new. Small hills alone do not show"
                    + " convergence."));
  }

  private Figure profiles(int d) {
    double[] energy = course.landscape().energy();
    double top =
        course.scale()
            * Math.max(
                USUAL_TOP,
                HEADROOM
                    * course.catchments().saddles().stream()
                        .mapToDouble(node -> energy[node])
                        .max()
                        .orElse(0));
    List<Course.Profile> own =
        course.profiles().stream().filter(profile -> profile.cv() == d).toList();
    Scale scale = Scale.freeEnergy("F", units);
    Plot plot =
        Plot.of(
            cvs.get(d),
            own.stream().anyMatch(profile -> Fields.max(profile.values()) > 1.5 * top)
                ? scale.between(-0.05 * top, top)
                : scale);
    int count = grid.bins(d) + 1;
    for (Course.Profile profile : own) {
      plot =
          plot.add(
              course.origin().timed()
                  ? Page.typeset(units.describeTime(profile.time()))
                  : "row " + Math.round(profile.time()),
              Series.Style.LINE,
              Fields.of(count, k -> grid.coordinate(d, k)),
              Fields.of(count, k -> profile.values()[k % grid.nodes(d)]));
    }
    return plot.figure(
        "Free energy along " + grid.axis(d).name() + " as the run went on",
        (grid.dimension() > 1 ? "With the rest integrated out. " : "")
            + "The later curves should lie on each other"
            + (weighted ? "." : ", wherever the hills have reached."));
  }
}
