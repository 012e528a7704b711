package org.optbias.internal.format.gromacs;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.optbias.internal.files.Lines;

/**
 * What {@code gmx mdrun} says about a run at the top of its log.
 *
 * @param parameters the parameters that it ran with, under their names in an .mdp file
 * @param plumedInput what its command line gave to {@code -plumed}; empty if nothing
 * @param options the words of that command line
 */
public record MdrunLog(Mdp parameters, String plumedInput, List<String> options) {
  /** The banner, the hardware and the parameters take up to about 1,000 lines. */
  public static final int SETUP_LINES = 3000;

  private static final String PARAMETERS = "Input Parameters:";
  private static final Pattern ENTRY =
      Pattern.compile(
          "\\s+(integrator|dt|delta[-_]t|ref[-_]t|init[-_]step|nstx(?:out|out-compressed|tcout))"
              + "\\s*[=:]\\s*(\\S.*)");
  private static final Pattern COMMAND =
      Pattern.compile("\\s+\\S*(?:gmx|mdrun).*\\s-plumed(?:\\s+([^-\\s]\\S*))?(?:\\s.*)?");

  /** Whether these lines hold the parameters of a run. */
  public static boolean recognises(List<String> lines) {
    return lines.contains(PARAMETERS);
  }

  /** Reads a log; nothing if it is another program's. */
  public static Optional<MdrunLog> read(Path file) {
    List<String> lines = Lines.head(file, SETUP_LINES);
    Map<String, String> entries = new LinkedHashMap<>();
    String input = "";
    List<String> options = List.of();
    for (String line : lines) {
      Matcher entry = ENTRY.matcher(line);
      Matcher command = COMMAND.matcher(line);
      if (entry.matches()) {
        // Before GROMACS 5, the time step is called delta-t.
        entries.putIfAbsent(
            entry.group(1).replace('_', '-').replace("delta-t", "dt"), entry.group(2).strip());
      } else if (input.isEmpty() && command.matches()) {
        input = command.group(1) == null ? "plumed.dat" : command.group(1);
        options = List.of(line.strip().split("\\s+"));
      }
    }
    return recognises(lines)
        ? Optional.of(new MdrunLog(new Mdp(file, entries), input, options))
        : Optional.empty();
  }

  public Path file() {
    return parameters.file();
  }
}
