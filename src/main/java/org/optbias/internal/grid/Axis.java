package org.optbias.internal.grid;

import java.util.List;
import org.optbias.InputException;
import org.optbias.internal.formula.Angles;
import org.optbias.internal.formula.Coordinates;
import org.optbias.internal.formula.Expression;
import org.optbias.internal.formula.Variable;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/**
 * A collective variable and its range.
 *
 * @param name the column name
 * @param min the lower end; negative infinity for a bounded CV whose range is not yet known
 * @param max the upper end
 * @param periodic whether the two ends are the same point
 * @param minText the lower end as typed, because PLUMED compares periodic domains as strings
 * @param maxText the upper end as typed
 */
public record Axis(
    String name, double min, double max, boolean periodic, String minText, String maxText)
    implements Variable {

  /** A periodic CV whose ends are given in PLUMED's syntax, such as {@code -pi}, or in degrees. */
  public static Axis periodic(String name, String from, String to) {
    String minText = inRadians(from);
    String maxText = inRadians(to);
    double min = Expression.constant(minText);
    double max = Expression.constant(maxText);
    if (!(max > min)) {
      throw new InputException(
          "the period of "
              + name
              + " runs from "
              + minText
              + " to "
              + maxText
              + ", which is empty; the upper end must be the larger");
    }
    return new Axis(name, min, max, true, minText, maxText);
  }

  /** PLUMED knows no degrees, and spells a torsion's ends with pi. */
  private static String inRadians(String end) {
    Coordinates parsed = Coordinates.parse(end);
    if (parsed.inDegrees().isEmpty() || parsed.values().length != 1) {
      return end;
    }
    double halfTurns = parsed.values()[0] / Math.PI;
    return halfTurns == 0 ? "0" : Words.number(halfTurns, 12).replaceFirst("^(-?)1$", "$1") + "pi";
  }

  /** A CV that is not periodic, on the given range. */
  public static Axis bounded(String name, double min, double max) {
    return new Axis(name, min, max, false, Double.toString(min), Double.toString(max));
  }

  /** A CV that is not periodic and has no range yet. */
  public static Axis open(String name) {
    return bounded(name, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /** The names of the axes, in order. */
  public static List<String> names(List<Axis> axes) {
    return axes.stream().map(Axis::name).toList();
  }

  /** The axis with the ends that the user gave; NaN keeps an end. A period cannot be changed. */
  public Axis withEnds(double low, double high) {
    Axis ranged = bounded(name, Double.isNaN(low) ? min : low, Double.isNaN(high) ? max : high);
    if (periodic && Math.abs(ranged.min - min) + Math.abs(ranged.max - max) > 1e-3 * length()) {
      throw new InputException(
          name
              + " is periodic from "
              + minText
              + " to "
              + maxText
              + (Angles.isPeriodicAngle(this) ? ", in radians" : "")
              + "; give those ends in "
              + Setting.RANGE);
    }
    if (!(ranged.length() > 1e-9 * Math.abs(ranged.max))) {
      throw new InputException(
          name
              + " runs from "
              + ranged.min
              + " to "
              + ranged.max
              + ", which is no range; check "
              + Setting.RANGE
              + ", or leave a CV that never changes out of "
              + Setting.CV);
    }
    return periodic ? this : ranged;
  }

  @Override
  public double length() {
    return max - min;
  }

  /** The image of x in [min, max) on a periodic axis, and x itself otherwise. */
  public double wrap(double x) {
    if (!periodic || (x >= min && x < max)) {
      return x;
    }
    double image = x - length() * Math.floor((x - min) / length());
    return image >= min && image < max ? image : min;
  }

  /** The displacement from one value to another, by the nearest image on a periodic axis. */
  public double difference(double from, double to) {
    double step = to - from;
    return periodic && Math.abs(step) > 0.5 * length()
        ? step - length() * Math.rint(step / length())
        : step;
  }

  /** Whether the other axis has the same period, or is as little periodic as this one. */
  public boolean samePeriod(Axis other) {
    return periodic == other.periodic
        && (!periodic || Math.abs(length() - other.length()) < 1e-5 * length());
  }

  /** The name with its period, for messages. */
  public String describe() {
    return name + (periodic ? " (periodic, " + minText + " to " + maxText + ")" : " (bounded)");
  }
}
