package org.optbias.internal.format.csv;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.optbias.internal.files.Lines;

/**
 * A configuration or a state file of Colvars, which have the same blocks.
 *
 * @param file where it was read
 * @param biases the keywords of its blocks that put a force on a variable
 */
public record ColvarsConfig(Path file, List<String> biases) {
  private static final Pattern VARIABLE = Pattern.compile("(?i)\\s*colvar\\s*\\{.*");
  private static final Pattern BIAS =
      Pattern.compile(
          "(?i)\\s*(metadynamics|opes_metad|abf|abmd|alb|linear|harmonic(?:Walls)?|restraint"
              + "|histogramRestraint)\\s*(?:\\{.*)?");

  /** Whether a file that opens with these lines is one. */
  public static boolean recognises(List<String> head) {
    return head.stream().anyMatch(line -> VARIABLE.matcher(line).matches());
  }

  /** Reads one. */
  public static ColvarsConfig read(Path file) {
    return new ColvarsConfig(
        file,
        Lines.head(file, Integer.MAX_VALUE).stream()
            .map(BIAS::matcher)
            .filter(Matcher::matches)
            .map(match -> match.group(1))
            .distinct()
            .toList());
  }
}
