package org.optbias.internal.plot;

import java.util.List;
import org.optbias.internal.formula.Angles;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Units;

/**
 * What an axis or a colour bar measures. Values are always given in the run's units, and are
 * converted only for show.
 *
 * @param name the quantity
 * @param unit the unit of the values; empty for a pure number
 * @param kind how the values are shown
 * @param picoseconds the unit of a time in ps; 1 for anything else
 * @param logarithmic whether equal ratios take equal room
 * @param min the lower end; one that is not finite follows the data
 * @param max the upper end, likewise
 * @param periodic whether the two ends are the same point
 * @param rows the names of the positions 0, 1 and so on, if they are no numbers
 */
public record Scale(
    String name,
    String unit,
    Kind kind,
    double picoseconds,
    boolean logarithmic,
    double min,
    double max,
    boolean periodic,
    List<String> rows) {

  /** A value below this share of the range is zero, but for rounding. */
  private static final double ROUNDING = 1e-6;

  /** How values are shown. */
  public enum Kind {
    PLAIN,
    /** Whole numbers. */
    COUNT,
    /** In degrees. */
    ANGLE,
    /** In the unit that suits their size. */
    TIME,
    /** Over the range that the user may set. */
    FREE_ENERGY
  }

  private static Scale of(String name, String unit, Kind kind, double picoseconds) {
    return new Scale(
        name, unit, kind, picoseconds, false, Double.NaN, Double.NaN, false, List.of());
  }

  /** Any quantity; the unit may be empty. */
  public static Scale of(String name, String unit) {
    return of(name, unit, Kind.PLAIN, 1);
  }

  /** A number of things. */
  public static Scale count(String name) {
    return of(name, "", Kind.COUNT, 1);
  }

  /** A time. */
  public static Scale time(String name, Units units) {
    return units.natural()
        ? of(name, units.timeName())
        : of(name, units.timeName(), Kind.TIME, units.inPicoseconds());
  }

  /** A free energy above its minimum. */
  public static Scale freeEnergy(String name, Units units) {
    return of(name, units.energyName(), Kind.FREE_ENERGY, 1);
  }

  /** A CV. It is shown in degrees if its unit is {@code rad} or its period is a turn. */
  public static Scale cv(Axis axis, String unit) {
    boolean angle = unit.equals("rad") || Angles.isPeriodicAngle(axis);
    return new Scale(
        axis.name(),
        angle ? "rad" : unit,
        angle ? Kind.ANGLE : Kind.PLAIN,
        1,
        false,
        axis.min(),
        axis.max(),
        axis.periodic(),
        List.of());
  }

  /** Named rows, the first on top. */
  static Scale rows(List<String> names) {
    return new Scale(
        "", "", Kind.PLAIN, 1, false, -0.6, names.size() - 0.4, false, List.copyOf(names));
  }

  /** The same, logarithmic. Values that are not positive are left out. */
  public Scale log() {
    return new Scale(name, unit, kind, picoseconds, true, min, max, periodic, rows);
  }

  /** The same with these ends, of which either may be NaN. */
  public Scale between(double low, double high) {
    return new Scale(name, unit, kind, picoseconds, logarithmic, low, high, periodic, rows);
  }

  /** A value as the axis shows it, with its name and unit. */
  public String describe(double value) {
    return name
        + " = "
        + (kind == Kind.ANGLE
            ? Ticks.text(Math.rint(Math.toDegrees(value)), 4) + "\u00b0"
            : text(
                    Math.abs(value) < ROUNDING * (max - min) && Double.isFinite(max - min)
                        ? 0
                        : value)
                + (unit.isEmpty() ? "" : " " + unit));
  }

  /** A number to three digits, as it is printed. */
  public static String text(double value) {
    return Ticks.text(value, 3);
  }

  boolean shows(double value) {
    return Double.isFinite(value) && (value > 0 || !logarithmic);
  }
}
