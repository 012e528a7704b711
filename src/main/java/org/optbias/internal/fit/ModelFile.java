package org.optbias.internal.fit;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.control.Objective;
import org.optbias.internal.control.Problem;
import org.optbias.internal.files.Folders;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.formula.Expression;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Region;
import org.optbias.internal.grid.Units;
import org.optbias.internal.model.Diffusion;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.model.Model;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Summary;

/**
 * The contents of {@code model.json}: all that later commands need to go on from a fit.
 *
 * @param model F and D
 * @param target the target
 * @param start where passages start
 * @param label the label of the EXTERNAL action
 * @param solution what the written bias minimises
 * @param relativeError the statistical error of the unbiased passage time, as a share of it
 * @param doubts the reasons to distrust the model
 */
public record ModelFile(
    Model model,
    Region target,
    double[] start,
    String label,
    Solution solution,
    double relativeError,
    List<String> doubts) {

  /**
   * The objective of the written bias.
   *
   * @param cost the state cost; null for the target's indicator
   * @param controlWeight the factor c on the control's cost
   * @param sigma the weight of the state cost
   * @param lambda the least long-run cost
   */
  public record Solution(
      @Nullable String cost, double controlWeight, double sigma, double lambda) {}

  /** The name of the model's file in a fit's folder. */
  public static final String MODEL_FILE = "model.json";

  /** The name of the bias's file in a fit's folder. */
  public static final String BIAS_FILE = "bias.grid";

  private static final int FORMAT_VERSION = 1;

  /** The control problem on this model, or on a finer copy of it. */
  public Problem problem(Model on) {
    Expression cost =
        solution.cost == null ? null : Expression.parse(solution.cost, on.grid().axes());
    return new Problem(on, target, new Objective(cost, solution.controlWeight), start, new Notes());
  }

  /** The same fit with another start. */
  public ModelFile startingAt(double[] point) {
    return new ModelFile(model, target, point, label, solution, relativeError, doubts);
  }

  /** Notes for a step that builds on this fit, and so shares its doubts. */
  public Notes notes() {
    Notes notes = new Notes();
    doubts.forEach(doubt -> notes.doubt("From the fit: " + doubt));
    return notes;
  }

  /** Adds the keys that every command on a stored fit has. */
  public void describe(Summary summary) {
    summary
        .put("kt", model.kt())
        .put("energy_unit", model.units().energyName())
        .put("time_unit", model.units().timeName())
        .put("cvs", Axis.names(model.grid().axes()))
        .put("target", target.text())
        .put("start", start);
  }

  /** The folder of a fit, given that or its model's file. */
  public static Path folder(Path path) {
    return Files.isDirectory(path) ? path : Folders.of(path);
  }

  /** Refuses to put other output in a fit's folder, since that would replace the fit. */
  public static void checkApart(Path folder) {
    if (Files.exists(folder.resolve(MODEL_FILE))) {
      throw new InputException(
          folder + ": holds a fit, which this would replace; choose another " + Setting.OUTPUT);
    }
  }

  /** Writes the JSON. Fields list their nodes with the first axis fastest. */
  public void write(OutputStream out) throws IOException {
    Grid grid = model.grid();
    Landscape landscape = model.landscape();
    List<Object> axes = new ArrayList<>();
    List<Object> diffusion = new ArrayList<>();
    for (int d = 0; d < grid.dimension(); d++) {
      Axis axis = grid.axis(d);
      axes.add(
          Json.object(
              "name",
              axis.name(),
              "min",
              axis.min(),
              "max",
              axis.max(),
              "periodic",
              axis.periodic(),
              "min_text",
              axis.minText(),
              "max_text",
              axis.maxText(),
              "nodes",
              grid.nodes(d)));
      diffusion.add(Arrays.copyOf(model.diffusion().entries()[d], d + 1));
    }
    Units units = model.units();
    Json.write(
        out,
        Json.object(
            "format_version",
            FORMAT_VERSION,
            "kt",
            model.kt(),
            "units",
            Json.object("energy", units.energy(), "time", units.time(), "natural", units.natural()),
            "axes",
            axes,
            "target",
            target.text(),
            "start",
            start,
            "label",
            label,
            "cost",
            solution.cost,
            "control_weight",
            solution.controlWeight,
            "sigma",
            solution.sigma,
            "lambda",
            solution.lambda,
            "mfpt_unbiased_relative_error",
            relativeError,
            "doubts",
            doubts,
            "free_energy_over_kt",
            landscape.energy(),
            "sampled",
            IntStream.range(0, grid.size())
                .mapToObj(node -> landscape.sampled()[node] ? 1 : 0)
                .toList(),
            "diffusion",
            diffusion));
  }

  /** Reads the model in a fit's folder. */
  public static ModelFile read(Path folder) {
    Path file = Files.isDirectory(folder) ? folder.resolve(MODEL_FILE) : folder;
    if (!Files.isRegularFile(file)) {
      throw new InputException(file + ": no such file; give the folder that 'optbias fit' wrote");
    }
    JsonValue json = Json.read(file);
    if (json.get("format_version").number() != FORMAT_VERSION) {
      throw new InputException(
          file + ": has a format that this optbias does not know; use a newer optbias");
    }
    List<JsonValue> axes = json.get("axes").items();
    if (axes.isEmpty() || axes.size() > Limits.MODEL_CVS) {
      throw new InputException(file + ": must have 1 to " + Limits.MODEL_CVS + " axes; fit again");
    }
    Grid grid =
        new Grid(
            axes.stream().map(ModelFile::axis).toList(),
            axes.stream().mapToInt(axis -> (int) axis.get("nodes").number()).toArray());
    double[] sampled = field(json.get("sampled"), grid);
    Landscape landscape =
        new Landscape(
            grid,
            field(json.get("free_energy_over_kt"), grid),
            Fields.where(grid.size(), node -> sampled[node] != 0));
    Diffusion diffusion =
        Diffusion.of(
            grid.dimension(), (i, j) -> field(json.get("diffusion").item(i).item(j), grid));
    JsonValue units = json.get("units");
    return new ModelFile(
        new Model(
            landscape,
            diffusion,
            json.get("kt").number(),
            new Units(
                units.get("energy").text(), units.get("time").text(), units.get("natural").flag())),
        new Region(json.get("target").text(), grid.axes()),
        json.get("start").numbers(),
        json.get("label").text(),
        new Solution(
            json.get("cost").isNull() ? null : json.get("cost").text(),
            json.get("control_weight").number(),
            json.get("sigma").number(),
            json.get("lambda").number()),
        json.get("mfpt_unbiased_relative_error").numberOrNan(),
        json.get("doubts").isNull() ? List.of() : json.get("doubts").texts());
  }

  private static Axis axis(JsonValue json) {
    return new Axis(
        json.get("name").text(),
        json.get("min").number(),
        json.get("max").number(),
        json.get("periodic").flag(),
        json.get("min_text").text(),
        json.get("max_text").text());
  }

  private static double[] field(JsonValue json, Grid grid) {
    double[] values = json.numbers();
    if (values.length != grid.size()) {
      throw new InputException(json.place() + " must have " + grid.size() + " numbers; fit again");
    }
    return values;
  }
}
