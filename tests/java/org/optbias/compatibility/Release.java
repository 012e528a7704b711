package org.optbias.compatibility;

import java.nio.file.Path;
import java.util.List;
import org.optbias.testing.Text;

/** What release 0.1.0 offered and wrote. */
final class Release {
  static final Path FOLDER = Path.of("tests/data/release-0.1.0");

  private Release() {}

  /** The lines of one of its lists, without comments and empty lines. */
  static List<String> lines(String name) {
    return Text.read(FOLDER.resolve(name))
        .lines()
        .filter(line -> !line.isBlank() && !line.startsWith("#"))
        .toList();
  }

  /** A document that it printed or served. */
  static JsonPaths json(String name) {
    return JsonPaths.read(FOLDER.resolve("json/" + name + ".json"));
  }

  /** Copies its fit of the example into a folder, and returns that. */
  static Path copyFit(Path folder) {
    for (String name : List.of("model.json", "bias.grid")) {
      Text.write(folder.resolve(name), Text.read(FOLDER.resolve("fit/" + name + ".gz")));
    }
    Text.write(folder.resolve("plumed.dat"), Text.read(FOLDER.resolve("fit/plumed.dat")));
    Text.write(folder.resolve("summary.json"), Text.read(FOLDER.resolve("json/fit.json")));
    return folder;
  }
}
