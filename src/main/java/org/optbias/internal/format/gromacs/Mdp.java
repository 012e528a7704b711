package org.optbias.internal.format.gromacs;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.optbias.internal.files.Lines;
import org.optbias.internal.table.RowParser;

/**
 * A GROMACS parameter file.
 *
 * @param file where it was read
 * @param entries its settings in order, under lower-case names with hyphens
 */
public record Mdp(Path file, Map<String, String> entries) {
  /** Reads a parameter file. */
  public static Mdp read(Path file) {
    Map<String, String> entries = new LinkedHashMap<>();
    for (String line : Lines.head(file, Integer.MAX_VALUE)) {
      String[] parts = line.replaceFirst(";.*", "").split("=", 2);
      if (parts.length == 2) {
        entries.put(parts[0].strip().toLowerCase(Locale.ROOT).replace('_', '-'), parts[1].strip());
      }
    }
    return new Mdp(file, entries);
  }

  /** The first reference temperature in K, which PLUMED is given; NaN if no thermostat has one. */
  public double temperature() {
    boolean idle =
        entries.getOrDefault("tcoupl", "").equalsIgnoreCase("no")
            && !entries.getOrDefault("integrator", "md").matches("(?i)(sd|bd).*");
    return idle ? Double.NaN : positive("ref-t");
  }

  /** The time step in ps; NaN if it is absent, or if the run is a minimisation and has none. */
  public double timestep() {
    return entries.getOrDefault("integrator", "md").matches("(?i)(md|sd|bd).*")
        ? positive("dt")
        : Double.NaN;
  }

  /**
   * The time between the frames of the .xtc file in ps, or without one between those of the .trr
   * file; NaN if the run saves neither.
   */
  public double frameInterval() {
    return timestep()
        * Stream.of("nstxout-compressed", "nstxtcout", "nstxout")
            .mapToDouble(this::positive)
            .filter(steps -> steps > 0)
            .findFirst()
            .orElse(Double.NaN);
  }

  /** The first number of a setting; NaN if it is absent or not positive. */
  public double positive(String key) {
    String value = entries.getOrDefault(key, entries.getOrDefault(key.replace("-", ""), ""));
    return RowParser.positive(value.replaceFirst("\\s.*", ""));
  }
}
