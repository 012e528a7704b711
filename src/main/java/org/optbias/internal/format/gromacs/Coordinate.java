package org.optbias.internal.format.gromacs;

import java.util.List;
import java.util.stream.Collectors;
import org.optbias.internal.numerics.Fields;

/**
 * A CV that is a distance, an angle or a torsion of real atoms.
 *
 * @param atoms its two, three or four atoms, counted from 1
 * @param periodic whether it takes nearest images
 * @param unit the CV's unit, in nm or radians
 */
public record Coordinate(List<Integer> atoms, boolean periodic, double unit) {
  public boolean isDistance() {
    return atoms.size() == 2;
  }

  public boolean isTorsion() {
    return atoms.size() == 4;
  }

  /** The atoms' numbers with blanks between them. */
  public String numbers() {
    return atoms.stream().map(String::valueOf).collect(Collectors.joining(" "));
  }

  /** The CV's value in a structure. */
  public double in(Structure structure) {
    double[] first = structure.between(atoms.get(0), atoms.get(1), periodic);
    if (isDistance()) {
      return length(first) / unit;
    }
    double[] second = structure.between(atoms.get(1), atoms.get(2), periodic);
    if (!isTorsion()) {
      return Math.atan2(length(cross(first, second)), -Fields.dot(first, second));
    }
    double[] far = cross(second, structure.between(atoms.get(2), atoms.get(3), periodic));
    return Math.atan2(
        length(second) * Fields.dot(first, far), Fields.dot(cross(first, second), far));
  }

  private static double length(double[] vector) {
    return Math.sqrt(Fields.dot(vector, vector));
  }

  private static double[] cross(double[] a, double[] b) {
    return Fields.of(3, d -> a[(d + 1) % 3] * b[(d + 2) % 3] - a[(d + 2) % 3] * b[(d + 1) % 3]);
  }
}
