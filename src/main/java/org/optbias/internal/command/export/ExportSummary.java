package org.optbias.internal.command.export;

import java.util.ArrayList;
import java.util.List;
import org.optbias.internal.files.Json;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.grid.Units;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Words;

/** An export as text and as JSON. For a ladder, the keys at the top are those of its last rung. */
final class ExportSummary {
  private ExportSummary() {}

  static Summary of(List<EnsembleFiles> ensembles, ExportSettings settings) {
    EnsembleFiles last = ensembles.get(ensembles.size() - 1);
    EnsemblePlan plan = last.plan();
    ModelFile fit = plan.bias().fit();
    Units units = fit.model().units();
    boolean ladder = !plan.bias().folder().isEmpty();
    String runs = Words.count(settings.runs(), "GROMACS run");
    Summary summary =
        new Summary()
            .line(
                (ladder
                        ? runs + " on each of " + Words.count(ensembles.size(), "rung")
                        : "An ensemble of " + runs)
                    + " toward "
                    + fit.target().text());
    fit.describe(summary);
    double[] point = plan.structureCvs();
    if (point != null) {
      summary.row("Structure", fit.model().grid().describe(point));
    }
    StockBias stock = last.stock();
    summary
        .row(
            "Equilibration",
            units.describeTime(plan.timeOf(plan.equilibrationSteps()))
                + " for each run, without the bias and held in the start's basin")
        .row(
            "Bias",
            stock == null
                ? "PLUMED's EXTERNAL; each run stops on arrival"
                : stock.description() + "; without PLUMED, no run stops on arrival")
        .row("Seed", Long.toString(settings.seed()));
    List<Object> facts = new ArrayList<>();
    double total = 0;
    for (EnsembleFiles ensemble : ensembles) {
      EnsemblePlan own = ensemble.plan();
      double longest = own.timeOf(own.steps());
      if (ladder) {
        summary.line("").line(own.bias().folder());
      }
      summary
          .row("Predicted passage", units.describeTime(own.passage()))
          .row(
              "Longest run",
              units.describeTime(longest)
                  + ", with the CVs every "
                  + units.describeTime(own.timeOf(own.stride())));
      facts.add(
          Json.object(
              "folder",
              ladder ? own.bias().folder() : ".",
              "mfpt_predicted",
              own.passage(),
              "max_time",
              longest,
              "stride",
              own.stride()));
      // An exponential time that is cut off at the longest run has this mean.
      double mean = stock == null ? -own.passage() * Math.expm1(-longest / own.passage()) : longest;
      total += settings.runs() * (own.timeOf(own.equilibrationSteps()) + mean);
    }
    return (ladder ? summary.line("") : summary)
        .row(
            "MD in all",
            units.describeTime(total)
                + (stock == null ? " on the model's clock; real passages often take longer" : ""))
        .put("structure_cvs", point)
        .put("runs", settings.runs())
        .put("plumed", settings.plumed())
        .put("seed", settings.seed())
        .put("equilibration_time", plan.timeOf(plan.equilibrationSteps()))
        .put("mfpt_predicted", plan.passage())
        .put("max_time", plan.timeOf(plan.steps()))
        .put("stride", plan.stride())
        .put("md_time_predicted", total)
        .put("ensembles", facts)
        .put("samples", 0)
        .put("effective_samples", 0);
  }
}
