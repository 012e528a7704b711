package org.optbias.internal.command.inspect;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.optbias.InputException;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.format.plumed.HillsColumns;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Units;
import org.optbias.internal.hills.BiasHistory;
import org.optbias.internal.hills.Hills;
import org.optbias.internal.hills.OpesState;
import org.optbias.internal.hills.Tempering;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.read.FileKind;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.reweight.CvChoice;
import org.optbias.internal.reweight.Reweighting;
import org.optbias.internal.reweight.RunData;
import org.optbias.internal.reweight.RunSettings;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.reweight.Walker;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;

/** Says what a run's files hold, and tries the reweighting to find what is odd. */
public final class InspectJob {
  private static final int LISTED = 12;

  private final RunData run;
  private final Units units;
  private final Summary summary = new Summary();

  private InspectJob(RunData run) {
    this.run = run;
    units = run.conditions().units();
  }

  /** Inspects a run. */
  public static Outcome run(RunSettings settings) {
    return new InspectJob(new RunData(settings, new Notes())).inspect();
  }

  private Outcome inspect() {
    describeFiles();
    List<Walker> walkers = run.hasSamples() ? run.walkers(name -> true) : List.of();
    summary.line("").line("Run");
    Outcome.describeConditions(summary, run.conditions());
    summary.row("Units", units.energyName() + ", " + units.timeName());
    describeHills();
    describeWalkers(walkers);
    long rows = walkers.stream().mapToLong(walker -> walker.table().rows()).sum();
    summary.put("rows", rows).put("samples", rows).put("effective_samples", null);
    if (!walkers.isEmpty()) {
      describeCvs(walkers);
      tryWeights(walkers);
    }
    return Outcome.withoutVerdict(
        summary,
        run.notes(),
        (file, force) ->
            new Outputs().add(file, out -> Json.write(out, summary.facts())).writeFiles(force));
  }

  private void describeFiles() {
    summary.line("Files");
    Map<String, List<Path>> files = new LinkedHashMap<>();
    for (FileKind kind : FileKind.values()) {
      if (!run.files().of(kind).isEmpty()) {
        String name = kind.name().toLowerCase(Locale.ROOT);
        files.put(name, run.files().of(kind));
        summary.row(name.replace('_', ' '), Words.list(run.files().of(kind)));
      }
    }
    summary.put("files", files);
  }

  private void describeHills() {
    List<Object> facts = new ArrayList<>();
    for (BiasHistory history : run.histories()) {
      Hills hills = history.hills();
      double factor = hills.biasFactor()[0];
      int walkers =
          Math.max(history.members().size(), history.isFileShared() ? 1 : hills.hillsPerStep());
      double implied = history.isParallel() ? Double.NaN : Tempering.of(history).kt();
      double pace = history.members().get(0).hills().pace();
      List<String> traits = new ArrayList<>();
      traits.add(
          hills.size()
              + " on "
              + Words.list(history.names())
              + ", every "
              + units.describeTime(pace));
      traits.add(
          factor > 1 ? "well-tempered with bias factor " + Words.number(factor) : "not tempered");
      traits.add(
          history.isParallel() ? "parallel bias" : hills.adaptive() ? "adaptive widths" : "");
      traits.add(
          hills.low() > Double.NEGATIVE_INFINITY
              ? "INTERVAL " + Words.number(hills.low()) + " to " + Words.number(hills.high())
              : "");
      traits.add(
          walkers > 1
              ? walkers + (history.isFileShared() ? " walkers through files" : " MPI walkers")
              : "");
      traits.add(Double.isNaN(implied) ? "" : "the heights imply " + units.describeKt(implied));
      traits.removeIf(String::isEmpty);
      summary.row("Hills", String.join("; ", traits));
      facts.add(
          Json.object(
              "files",
              history.files(),
              "cvs",
              history.names(),
              "count",
              hills.size(),
              "pace",
              pace,
              "bias_factor",
              factor,
              "parallel",
              history.isParallel(),
              "adaptive",
              hills.adaptive(),
              "walkers",
              walkers,
              "implied_kt",
              implied));
    }
    summary.put("hills", facts);
    for (Table table : run.opesTables()) {
      summary.row(
          OpesState.isState(table) ? "OPES state" : "OPES kernels",
          table.rows() + " on " + Words.list(HillsColumns.cvs(table.first().fields())));
    }
  }

  private void describeWalkers(List<Walker> walkers) {
    List<Object> facts = new ArrayList<>();
    summary.line("").line("Trajectories: " + walkers.size());
    int restarts = 0;
    for (Walker walker : walkers) {
      Table table = walker.table();
      List<String> events = restarts(table);
      restarts += events.size();
      List<String> biases =
          table.fields().stream().filter(name -> name.matches(".*\\.(r?bias|rct)")).toList();
      if (facts.size() < LISTED) {
        String span =
            table.timed()
                ? "time "
                    + Words.number(table.startTime(), 7)
                    + " to "
                    + Words.number(table.endTime(), 7)
                : "no time";
        summary.line(
            "  "
                + table.file()
                + ": "
                + Words.count(table.rows(), "row")
                + ", "
                + span
                + ", "
                + (biases.isEmpty() ? "no bias column" : Words.list(biases)));
        events.stream().limit(LISTED).forEach(event -> summary.line("    " + event));
      }
      facts.add(
          Json.object(
              "file",
              table.file(),
              "rows",
              table.rows(),
              "start",
              table.startTime(),
              "end",
              table.endTime(),
              "bias_columns",
              biases,
              "restarts",
              events));
    }
    summary.put("walkers", walkers.size()).put("restarts", restarts).put("trajectories", facts);
  }

  private static List<String> restarts(Table table) {
    List<String> events = new ArrayList<>();
    for (int b = 1; b < table.blocks().size(); b++) {
      Block before = table.blocks().get(b - 1);
      Block block = table.blocks().get(b);
      double end = before.time()[before.rows() - 1];
      events.add(
          "restart at time "
              + Words.number(block.time()[0], 7)
              + (block.time()[0] < end
                  ? ", back from " + Words.number(end, 7) + " (both parts are kept)"
                  : "")
              + (block.fields().equals(before.fields())
                  ? ""
                  : ", now with the columns " + Words.list(block.fields())));
    }
    return events;
  }

  private void describeCvs(List<Walker> walkers) {
    summary.line("").line("CVs");
    List<Object> facts = new ArrayList<>();
    List<String> names =
        walkers.stream().flatMap(walker -> walker.cvColumns().stream()).distinct().toList();
    for (String name : names) {
      List<double[]> columns =
          walkers.stream()
              .flatMap(walker -> walker.table().blocks().stream())
              .filter(block -> block.has(name))
              .map(block -> block.column(name))
              .toList();
      double low = Fields.min(columns.stream().mapToDouble(Fields::min).toArray());
      double high = Fields.max(columns.stream().mapToDouble(Fields::max).toArray());
      Axis axis = run.axis(name);
      boolean biased = run.biasedCvs().contains(name);
      summary.line(
          "  "
              + axis.describe()
              + ": sampled from "
              + Words.number(low, 4)
              + " to "
              + Words.number(high, 4)
              + (biased ? ", biased" : ""));
      facts.add(
          Json.object(
              "name",
              name,
              "periodic",
              axis.periodic(),
              "min",
              axis.min(),
              "max",
              axis.max(),
              "lowest",
              low,
              "highest",
              high,
              "biased",
              biased));
    }
    summary.put("cvs", names).put("axes", facts);
  }

  private void tryWeights(List<Walker> walkers) {
    try {
      Samples samples =
          Reweighting.of(run, walkers, CvChoice.all(run, walkers), Reweighting.Purpose.SURFACE)
              .samples();
      summary
          .line("")
          .line("Weights")
          .row(
              "Samples",
              samples.count() + " (" + Math.round(samples.effectiveCount()) + " effective)")
          .put("samples", samples.count())
          .put("effective_samples", samples.effectiveCount());
    } catch (InputException e) {
      run.notes().warn("The run cannot be reweighted as it is: " + e.getMessage() + ".");
    }
  }
}
