package org.optbias.internal.command.fit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.optbias.Measurement;
import org.optbias.internal.fes.Surface;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.files.Lines;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.fit.FitResult;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.fit.SavedFit;
import org.optbias.internal.format.plumed.PlumedTableReader;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.model.Model;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.support.Caveats;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Summary;
import org.optbias.internal.table.Block;

/** Opens the folder that a fit wrote. */
public final class FitFolder {
  static final String RANGE = "mfpt_unbiased_range";

  private FitFolder() {}

  /** The fit in a folder. Its outcome writes a copy of the fit's files. */
  public static FitJob.Written read(Path path) {
    SavedFit saved = SavedFit.read(path, new Notes());
    Path folder = ModelFile.folder(path);
    Model model = saved.file().model();
    JsonValue facts = Json.read(folder.resolve(FitJob.SUMMARY_FILE));
    Summary summary = new Summary().line("Optimal bias toward " + saved.file().target().text());
    facts.keys().forEach(key -> summary.put(key, facts.get(key).value()));
    FitSummary.addFigures(summary, figures(summary), range(summary), "", model.units());

    return new FitJob.Written(
        saved,
        Surface.of(model.landscape(), model.kt(), errors(folder, model.grid()), model.grid()),
        Outcome.of(
            summary,
            new Notes(
                new Caveats(
                    texts(facts, "doubts"), texts(facts, "warnings"), texts(facts, "notes"))),
            (copy, force) -> {
              Outputs outputs = new Outputs();
              for (Path file : files(folder)) {
                outputs.add(copy.resolve(file.getFileName()), out -> Files.copy(file, out));
              }
              outputs.writeFolder(copy, force);
            }));
  }

  /** The main figures in a fit's summary. */
  public static FitResult.Figures figures(Summary summary) {
    JsonValue facts = new JsonValue(summary.facts(), FitJob.SUMMARY_FILE);
    Function<String, Measurement> entry =
        key ->
            new Measurement(facts.get(key).numberOrNan(), facts.get(key + "_error").numberOrNan());
    return new FitResult.Figures(
        entry.apply("target_probability"),
        entry.apply("mfpt_unbiased"),
        entry.apply("mfpt_biased"),
        entry.apply("lambda"));
  }

  /**
   * The range of the unbiased time in a fit's summary. Release 0.1.0 stored none, which bounds
   * nothing.
   */
  public static double[] range(Summary summary) {
    Object stored = summary.facts().get(RANGE);
    if (stored instanceof double[] ends) {
      return ends.clone();
    }
    double[] ends = {0, Double.POSITIVE_INFINITY};
    if (stored instanceof List<?> items) {
      Arrays.setAll(
          ends,
          k ->
              k < items.size() && items.get(k) instanceof Number end ? end.doubleValue() : ends[k]);
    }
    return ends;
  }

  /** The files of a fit: those that it lists as its own, or all if the list is gone. */
  private static List<Path> files(Path folder) {
    Path manifest = folder.resolve(Outputs.MANIFEST);
    Set<String> listed =
        Files.isRegularFile(manifest) ? Set.copyOf(Json.read(manifest).keys()) : null;
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(Files::isRegularFile)
          .filter(file -> listed == null || listed.contains(String.valueOf(file.getFileName())))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw Lines.unreadable(folder, e);
    }
  }

  private static List<String> texts(JsonValue facts, String key) {
    return facts.get(key).isNull() ? List.of() : facts.get(key).texts();
  }

  /** The errors of F; not known if their file is gone. */
  private static double[] errors(Path folder, Grid grid) {
    Path file = folder.resolve("fes.error.dat");
    Block block =
        Files.isRegularFile(file) ? PlumedTableReader.read(file, new Notes()).first() : null;
    return block != null && block.has("error") && block.rows() == grid.size()
        ? block.column("error")
        : Fields.of(grid.size(), node -> Double.NaN);
  }
}
