package org.optbias.internal.command.flood;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.flood.FloodingLadder;
import org.optbias.internal.grid.Units;
import org.optbias.internal.model.Model;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.plot.Figure;
import org.optbias.internal.plot.Palette;
import org.optbias.internal.plot.Scale;
import org.optbias.internal.plot.Sheet;
import org.optbias.internal.report.Chapter;
import org.optbias.internal.report.CvScales;
import org.optbias.internal.report.FieldFigures;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;

/** A ladder, or one of its rungs, as a chapter of a report. */
final class LadderChapter {
  private final FloodingLadder ladder;
  private final ModelFile fit;
  private final Units units;
  private final FieldFigures fields;

  LadderChapter(FloodingLadder ladder, ModelFile fit) {
    this.ladder = ladder;
    this.fit = fit;
    Model model = fit.model();
    units = model.units();
    fields =
        new FieldFigures(model.landscape(), model.kt(), units, CvScales.of(model.grid().axes()))
            .passage(fit.start(), ladder.problem().shares());
  }

  /** The chapter of the whole ladder. */
  Chapter of(List<RungFolder> rungs, Notes notes) {
    List<Figure> figures = new ArrayList<>(flooded(rungs.get(0)));
    Sheet table = new Sheet("rung", "passage time", "acceleration", "kT below the saddle");
    for (RungFolder one : rungs) {
      figures.add(
          fields.oneField(
              "The bias of " + one.name(),
              "It is zero across the transition region.",
              biasScale(),
              Palette.MAGMA,
              bias(one)));
      table.add(
          one.name(),
          units.describeTime(one.rung().passageTime()),
          Words.number(one.rung().acceleration()),
          Words.number(one.rung().gap(), 2));
    }
    return new Chapter(
            "flood",
            "The ladder",
            List.of(
                "Each rung fills the wells on the way, and leaves the passes as they are. All times"
                    + " here are the model's: the rate comes from real runs on the rungs."),
            notes.warnings(),
            figures,
            Map.of())
        .number("Barrier", Words.number(ladder.barrier()) + " kT")
        .number(
            "MD for " + FloodingLadder.RUNS + " runs on each rung",
            units.describeTime(ladder.cost()))
        .table("The rungs", table);
  }

  /** The chapter of one rung. */
  Chapter of(RungFolder one, Notes notes) {
    List<Figure> figures =
        new ArrayList<>(
            fields.field(
                "The bias",
                "It is zero across the transition region.",
                biasScale(),
                Palette.MAGMA,
                bias(one)));
    figures.addAll(flooded(one));
    return new Chapter(
        "flood",
        "The flooding bias",
        List.of("On the model, " + one.name() + " takes " + one.describe() + "."),
        notes.warnings(),
        figures,
        Map.of());
  }

  private Scale biasScale() {
    return Scale.of("V", units.energyName());
  }

  private double[] bias(RungFolder one) {
    return Fields.scaled(one.rung().bias(), fit.model().kt());
  }

  private List<Figure> flooded(RungFolder one) {
    double[] energy = fit.model().landscape().energy();
    return fields.energy(
        "The landscape under " + one.name(),
        "The wells on the way are filled, and the passes are as they were.",
        "F + V",
        Fields.of(energy.length, node -> energy[node] + one.rung().bias()[node]));
  }
}
