package org.optbias.internal.report;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.control.Basis;
import org.optbias.internal.files.Json;
import org.optbias.internal.fit.EstimatedProblem;
import org.optbias.internal.fit.Transits;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.model.Model;
import org.optbias.internal.read.Conditions;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Words;

/** The lines and keys that every summary of a model has. */
public final class ModelRows {
  private ModelRows() {}

  /** Adds the temperature, the CVs and the samples. */
  public static void add(Summary summary, EstimatedProblem estimate) {
    add(summary, estimate.problem().model(), estimate.conditions(), estimate.evidence());
  }

  /** The same for a model without a target. */
  public static void add(
      Summary summary,
      Model model,
      Conditions conditions,
      EstimatedProblem.@Nullable Evidence evidence) {
    if (evidence != null) {
      Outcome.describeSamples(summary, evidence.weights().samples(), conditions);
      return;
    }
    List<Axis> axes = model.grid().axes();
    Outcome.describeConditions(summary, conditions);
    summary
        .row("CVs", Words.list(axes.stream().map(Axis::describe).toList()))
        .put("cvs", Axis.names(axes))
        .put("samples", 0)
        .put("effective_samples", 0);
  }

  /** Adds the run's own test of the model, if it allows one. */
  public static void addTransits(Summary summary, @Nullable Transits transits) {
    if (transits != null) {
      summary.row(
          "Transits",
          transits.seen()
              + " in the run, "
              + Math.round(transits.predicted())
              + " predicted by the model");
    }
    summary.put(
        "transits",
        transits == null
            ? null
            : Json.object(
                "seen",
                transits.seen(),
                "predicted",
                transits.predicted(),
                "passed",
                transits.passes()));
  }

  /** Adds the basis; the grid basis has no description. */
  public static void addBasis(Summary summary, String name, Basis.@Nullable Description basis) {
    summary.put("basis", name);
    if (basis != null) {
      summary.row("Basis", basis.text()).put("basis_size", basis.size());
      if (!Double.isNaN(basis.nonpositiveShare())) {
        summary.put("nonpositive_share", basis.nonpositiveShare());
      }
    }
  }
}
