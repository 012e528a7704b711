package org.optbias.internal.rate.input;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.grid.Units;
import org.optbias.internal.passage.EnsembleFolders;

/**
 * What optbias wrote down about runs that it set up, in the summary of their export, their
 * simulation or their rung.
 *
 * @param file that summary
 * @param target where the passages end
 * @param kt the thermal energy
 * @param units the units
 * @param modelTime the model's passage time under their bias; NaN if it is not stated
 * @param unbiased whether they were simulated without a bias
 */
record Origin(
    Path file, String target, double kt, Units units, double modelTime, boolean unbiased) {
  /** A run lies at most this many folders below its summary: in a run's folder, in a rung's. */
  private static final int LEVELS = 3;

  /** The origin of the runs in a folder, if optbias wrote that or one of those just above it. */
  static Optional<Origin> of(Path runFolder) {
    Path below = runFolder;
    Path folder = runFolder;
    for (int level = 0;
        level < LEVELS && folder != null;
        level++, below = folder, folder = folder.getParent()) {
      Path file = folder.resolve("summary.json");
      if (Files.isRegularFile(file)
          && Stream.of(Outputs.MANIFEST, ModelFile.MODEL_FILE, EnsembleFolders.SCRIPT)
              .map(folder::resolve)
              .anyMatch(Files::exists)) {
        return read(file, String.valueOf(below.getFileName()));
      }
    }
    return Optional.empty();
  }

  private static Optional<Origin> read(Path file, String rung) {
    JsonValue facts = Json.read(file);
    if (Stream.of("target", "kt", "energy_unit", "time_unit")
        .anyMatch(key -> facts.get(key).isNull())) {
      return Optional.empty();
    }
    String energy = facts.get("energy_unit").text();
    String time = facts.get("time_unit").text();
    // The names of natural units are two words.
    boolean natural = energy.contains(" ") || time.contains(" ");
    Stream<JsonValue> rungs =
        facts.get("ensembles").isNull()
            ? Stream.empty()
            : facts.get("ensembles").items().stream()
                .filter(entry -> rung.equals(entry.get("folder").value()));
    double modelTime =
        Stream.concat(rungs, Stream.of(facts))
            .flatMap(
                entry ->
                    Stream.of("mfpt_predicted", "mfpt_backward", "mfpt_biased").map(entry::get))
            .mapToDouble(JsonValue::numberOrNan)
            .filter(value -> value > 0)
            .findFirst()
            .orElse(Double.NaN);
    return Optional.of(
        new Origin(
            file,
            facts.get("target").text(),
            facts.get("kt").number(),
            natural
                ? new Units(Units.DEFAULT.energy(), Units.DEFAULT.time(), true)
                : new Units(energy, time, false),
            modelTime,
            facts.keys().contains("bias") && facts.get("bias").isNull()));
  }
}
