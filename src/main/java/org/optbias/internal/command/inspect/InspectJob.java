package org.optbias.internal.command.inspect;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.grid.Units;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.reweight.RunSettings;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Words;

/** The text and the JSON of an {@link Inspection}. */
public final class InspectJob {
  private static final int LISTED = 12;

  private final Inspection run;
  private final Units units;
  private final Summary summary = new Summary();

  private InspectJob(Inspection run) {
    this.run = run;
    units = run.conditions().units();
  }

  /** Inspects a run. */
  public static Outcome run(RunSettings settings) {
    return new InspectJob(Inspection.of(settings)).outcome();
  }

  private Outcome outcome() {
    describeFiles();
    summary.line("").line("Run");
    Outcome.describeConditions(summary, run.conditions());
    summary.row("Units", units.energyName() + ", " + units.timeName());
    describeBiases();
    describeTrajectories();
    summary.put("rows", run.rows()).put("samples", run.rows()).put("effective_samples", null);
    if (!run.trajectories().isEmpty()) {
      describeCvs();
    }
    Inspection.Weights weights = run.weights();
    if (weights != null) {
      summary
          .line("")
          .line("Weights")
          .row(
              "Samples",
              weights.samples() + " (" + Math.round(weights.effectiveSamples()) + " effective)")
          .put("samples", weights.samples())
          .put("effective_samples", weights.effectiveSamples());
    }
    return Outcome.withoutVerdict(
        summary,
        new Notes(run.caveats()),
        (file, force) ->
            new Outputs().add(file, out -> Json.write(out, summary.facts())).writeFiles(force));
  }

  private void describeFiles() {
    summary.line("Files");
    Map<String, List<Path>> files = new LinkedHashMap<>();
    run.files()
        .forEach(
            (kind, paths) -> {
              String name = kind.name().toLowerCase(Locale.ROOT);
              files.put(name, paths);
              summary.row(name.replace('_', ' '), Words.list(paths));
            });
    summary.put("files", files);
  }

  private void describeBiases() {
    List<Object> facts = new ArrayList<>();
    for (Inspection.HillsBias bias : run.biases()) {
      summary.row("Hills", traits(bias));
      facts.add(
          Json.object(
              "files",
              bias.files(),
              "cvs",
              bias.cvs(),
              "count",
              bias.count(),
              "pace",
              bias.pace(),
              "bias_factor",
              bias.biasFactor(),
              "parallel",
              bias.parallel(),
              "adaptive",
              bias.adaptive(),
              "walkers",
              bias.walkers(),
              "implied_kt",
              bias.impliedKt()));
    }
    summary.put("hills", facts);
    for (Inspection.Kernels kernels : run.kernels()) {
      summary.row(
          kernels.state() ? "OPES state" : "OPES kernels",
          kernels.count() + " on " + Words.list(kernels.cvs()));
    }
  }

  private String traits(Inspection.HillsBias bias) {
    List<String> traits = new ArrayList<>();
    traits.add(
        bias.count()
            + " on "
            + Words.list(bias.cvs())
            + ", every "
            + units.describeTime(bias.pace()));
    traits.add(
        bias.biasFactor() > 1
            ? "well-tempered with bias factor " + Words.number(bias.biasFactor())
            : "not tempered");
    if (bias.parallel() || bias.adaptive()) {
      traits.add(bias.parallel() ? "parallel bias" : "adaptive widths");
    }
    if (bias.low() > Double.NEGATIVE_INFINITY) {
      traits.add("INTERVAL " + Words.number(bias.low()) + " to " + Words.number(bias.high()));
    }
    if (bias.walkers() > 1) {
      traits.add(
          bias.walkers() + (bias.sharedByFile() ? " walkers through files" : " MPI walkers"));
    }
    if (!Double.isNaN(bias.impliedKt())) {
      traits.add("the heights imply " + units.describeKt(bias.impliedKt()));
    }
    return String.join("; ", traits);
  }

  private void describeTrajectories() {
    List<Object> facts = new ArrayList<>();
    summary.line("").line("Trajectories: " + run.trajectories().size());
    int restarts = 0;
    for (Inspection.Trajectory trajectory : run.trajectories()) {
      List<String> events = trajectory.restarts().stream().map(InspectJob::event).toList();
      restarts += events.size();
      List<String> biases = trajectory.biasColumns();
      if (facts.size() < LISTED) {
        String span =
            trajectory.timed()
                ? "time "
                    + Words.number(trajectory.start(), 7)
                    + " to "
                    + Words.number(trajectory.end(), 7)
                : "no time";
        summary.line(
            "  "
                + trajectory.file()
                + ": "
                + Words.count(trajectory.rows(), "row")
                + ", "
                + span
                + ", "
                + (biases.isEmpty() ? "no bias column" : Words.list(biases)));
        events.stream().limit(LISTED).forEach(event -> summary.line("    " + event));
      }
      facts.add(
          Json.object(
              "file",
              trajectory.file(),
              "rows",
              trajectory.rows(),
              "start",
              trajectory.start(),
              "end",
              trajectory.end(),
              "bias_columns",
              biases,
              "restarts",
              events));
    }
    summary.put("walkers", facts.size()).put("restarts", restarts).put("trajectories", facts);
  }

  private static String event(Inspection.Restart restart) {
    return "restart at time "
        + Words.number(restart.time(), 7)
        + (restart.time() < restart.before()
            ? ", back from " + Words.number(restart.before(), 7) + " (both parts are kept)"
            : "")
        + (restart.newColumns().isEmpty()
            ? ""
            : ", now with the columns " + Words.list(restart.newColumns()));
  }

  private void describeCvs() {
    summary.line("").line("CVs");
    List<Object> facts = new ArrayList<>();
    for (Inspection.Cv cv : run.cvs()) {
      summary.line(
          "  "
              + cv.axis().describe()
              + ": sampled from "
              + Words.number(cv.lowest(), 4)
              + " to "
              + Words.number(cv.highest(), 4)
              + (cv.biased() ? ", biased" : ""));
      facts.add(
          Json.object(
              "name",
              cv.axis().name(),
              "periodic",
              cv.axis().periodic(),
              "min",
              cv.axis().min(),
              "max",
              cv.axis().max(),
              "lowest",
              cv.lowest(),
              "highest",
              cv.highest(),
              "biased",
              cv.biased()));
    }
    summary.put("cvs", run.cvs().stream().map(cv -> cv.axis().name()).toList()).put("axes", facts);
  }
}
