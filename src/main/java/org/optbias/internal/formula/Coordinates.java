package org.optbias.internal.formula;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A value for each CV, as typed: {@code 0.5,-60deg}.
 *
 * @param values the values, with angles in radians
 * @param inDegrees the places, from 0, of those that were given in degrees
 */
public record Coordinates(double[] values, Set<Integer> inDegrees) {
  /** Parses numbers with commas between them. An empty text has none. */
  public static Coordinates parse(String text) {
    String[] parts = text.isEmpty() ? new String[0] : text.split(",", -1);
    double[] values = new double[parts.length];
    Set<Integer> inDegrees = new HashSet<>();
    for (int d = 0; d < parts.length; d++) {
      ExpressionParser parser = new ExpressionParser(parts[d], List.of());
      values[d] = parser.constant();
      if (parser.hasDegrees()) {
        inDegrees.add(d);
      }
    }
    return new Coordinates(values, Set.copyOf(inDegrees));
  }

  /** The values, refused if degrees were given for a CV that is not in radians. */
  public double[] on(List<? extends Variable> cvs) {
    inDegrees.stream().filter(d -> d < cvs.size()).map(cvs::get).forEach(Angles::requireRadians);
    return values.clone();
  }
}
