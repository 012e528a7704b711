package org.optbias.internal.format.plumed;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.optbias.internal.files.Lines;
import org.optbias.internal.grid.Units;
import org.optbias.internal.table.RowParser;

/**
 * What PLUMED's lines in a log say about a run.
 *
 * @param file the log
 * @param units its units
 * @param kt the thermal energy of its bias, or else of the engine; NaN if the log has neither
 * @param timestep the MD time step; NaN if absent
 * @param version PLUMED's version; empty if absent
 * @param input the name of the input file; empty if absent
 * @param engine the program that called PLUMED; empty if absent
 * @param outputs the files that PRINT and METAD wrote, as the input names them
 * @param biases the names and labels of the biases, from the last start in the log
 */
public record RunLog(
    Path file,
    Units units,
    double kt,
    double timestep,
    String version,
    String input,
    String engine,
    List<String> outputs,
    List<Action> biases) {
  private static final Pattern ENTRY =
      Pattern.compile(
          "PLUMED:\\s+(energy:|time:|KbT:?|Timestep:|Version:|FILE:|using natural|Molecular"
              + " dynamics engine:|on file|Gaussian file)\\s+(\\S+).*");

  private static final Pattern ACTION = Pattern.compile("PLUMED: Action (\\w+)\\s*");
  private static final Pattern LABEL = Pattern.compile("PLUMED: +with label (\\S+)\\s*");

  /** The set-up is over long before this line, and the rest of a log can be huge. */
  private static final int SETUP_LINES = 50_000;

  /** Whether {@code plumed driver} made the run, from frames that were already there. */
  public boolean byDriver() {
    return engine.equals("driver");
  }

  /** Reads a log; nothing if PLUMED wrote no line of it. */
  public static Optional<RunLog> read(Path file) {
    List<String> outputs = new ArrayList<>();
    boolean any = false;
    Map<String, String> entries = new HashMap<>();
    List<String> lines = Lines.head(file, SETUP_LINES);
    for (String line : lines) {
      Matcher entry = ENTRY.matcher(line);
      any |= line.startsWith("PLUMED:");
      if (entry.matches() && entry.group(1).endsWith(" file")) {
        outputs.add(entry.group(2));
      } else if (entry.matches()) {
        entries.putIfAbsent(entry.group(1), entry.group(2));
      }
    }
    if (!any) {
      return Optional.empty();
    }
    Units units =
        new Units(
            entries.getOrDefault("energy:", Units.DEFAULT.energy()),
            entries.getOrDefault("time:", Units.DEFAULT.time()),
            entries.containsKey("using natural"));
    double kt = RowParser.positive(entries.get("KbT"));
    return Optional.of(
        new RunLog(
            file,
            units,
            Double.isNaN(kt) ? RowParser.positive(entries.get("KbT:")) : kt,
            RowParser.positive(entries.get("Timestep:")),
            entries.getOrDefault("Version:", ""),
            entries.getOrDefault("FILE:", ""),
            entries.getOrDefault("Molecular dynamics engine:", ""),
            List.copyOf(outputs),
            biases(lines)));
  }

  private static List<Action> biases(List<String> lines) {
    List<Action> actions = new ArrayList<>();
    for (int at = 1; at < lines.size(); at++) {
      Matcher action = ACTION.matcher(lines.get(at - 1));
      Matcher label = LABEL.matcher(lines.get(at));
      if (lines.get(at).startsWith("PLUMED: PLUMED is starting")) {
        actions.clear();
      } else if (action.matches() && label.matches()) {
        actions.add(new Action(label.group(1), action.group(1), List.of()));
      }
    }
    return actions.stream().filter(action -> BiasKind.of(action) != BiasKind.NONE).toList();
  }
}
