package org.optbias.internal.plot;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.optbias.internal.numerics.Fields;

/**
 * A scale with its ends and its unit settled.
 *
 * @param scale what it measures
 * @param low the lower end, in the unit of the values
 * @param high the upper end
 * @param unit the unit that is shown
 * @param factor what turns a value into that unit
 */
record Ruler(Scale scale, double low, double high, String unit, double factor) {
  private static final List<String> TIMES = List.of("fs", "ps", "ns", "\u00b5s", "ms", "s");

  /** Ends that are closer than this share of their size differ only by rounding. */
  private static final double FLAT = 1e-7;

  /** A place on the axis, in the unit of the values, and its text. */
  record Tick(double value, String text) {}

  /** A ruler that holds the values, with a share of their span to spare at each free end. */
  static Ruler of(Scale scale, List<double[]> values, double spare) {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (double[] some : values) {
      for (double value : some) {
        if (scale.shows(value)) {
          least = Math.min(least, value);
          most = Math.max(most, value);
        }
      }
    }
    boolean log = scale.logarithmic();
    DoubleUnaryOperator forth = value -> log ? Math.log(value) : value;
    DoubleUnaryOperator back =
        value -> log ? Math.exp(Math.max(-700, Math.min(700, value))) : value;
    boolean lowSet = scale.shows(scale.min());
    boolean highSet = scale.shows(scale.max());
    double low = forth.applyAsDouble(lowSet ? scale.min() : least <= most ? least : 1);
    double high = forth.applyAsDouble(highSet ? scale.max() : least <= most ? most : 1);
    if (high - low > FLAT * (log ? 1 : Math.abs(high))) {
      double margin = spare * (high - low);
      // A run's clock starts at zero, even if its first row comes a little later.
      boolean fromZero = scale.kind() == Scale.Kind.TIME && !log && low >= 0 && low < high / 10;
      low -= lowSet ? 0 : fromZero ? low : margin;
      high += highSet ? 0 : margin;
    } else {
      double middle = lowSet ? low : high;
      double margin = log || middle == 0 ? 1 : 0.1 * Math.abs(middle);
      low = lowSet ? middle : middle - margin;
      high = middle + margin;
    }
    return between(scale, back.applyAsDouble(low), back.applyAsDouble(high), most);
  }

  private static Ruler between(Scale scale, double low, double high, double largest) {
    return switch (scale.kind()) {
      case ANGLE -> new Ruler(scale, low, high, "degrees", 180 / Math.PI);
      case TIME -> {
        // Up to 2,000 of a unit read better than fractions of the next.
        int index =
            timeUnit(
                (scale.logarithmic() ? Math.sqrt(low) * Math.sqrt(high) : largest / 2)
                    * scale.picoseconds());
        yield new Ruler(
            scale, low, high, TIMES.get(index), scale.picoseconds() / Math.pow(1000, index - 1));
      }
      default -> new Ruler(scale, low, high, scale.unit(), 1);
    };
  }

  private static int timeUnit(double picoseconds) {
    int index = (int) Math.floor(Math.log10(picoseconds * 1.0005) / 3) + 1;
    return Math.max(0, Math.min(index, TIMES.size() - 1));
  }

  /** Where a value lies, from 0 at the lower end to 1 at the upper. */
  double share(double value) {
    return scale.logarithmic()
        ? (Math.log(Math.max(value, 0)) - Math.log(low)) / (Math.log(high) - Math.log(low))
        : (value - low) / (high - low);
  }

  /** The quantity with its unit. */
  String heading() {
    return scale.name() + (unit.isEmpty() ? "" : " (" + unit + ")");
  }

  /** The same, without the unit if each tick has its own. */
  String label() {
    return hasUnitOnTicks() ? scale.name() : heading();
  }

  private boolean hasUnitOnTicks() {
    return scale.kind() == Scale.Kind.TIME && scale.logarithmic() && high > 100 * low;
  }

  /** At most about so many ticks. */
  List<Tick> ticks(int most) {
    if (!scale.rows().isEmpty()) {
      return IntStream.range(0, scale.rows().size())
          .mapToObj(k -> new Tick(k, Text.cut(scale.rows().get(k), 26)))
          .toList();
    }
    double from = low * factor;
    double to = high * factor;
    double step =
        switch (scale.kind()) {
          case ANGLE -> Ticks.stepInDegrees(to - from, most - 1);
          case COUNT -> Math.max(1, Ticks.step(to - from, most - 1));
          default -> Ticks.step(to - from, most - 1);
        };
    double[] shown =
        scale.logarithmic() ? Ticks.logarithmic(from, to, most) : Ticks.multiples(from, to, step);
    double largest = Math.max(Math.abs(from), Math.abs(to));
    boolean powers = largest >= 1e6 || (scale.logarithmic() ? from < 1e-4 : largest < 1e-3);
    List<String> texts = Arrays.stream(shown).mapToObj(value -> text(value, powers)).toList();
    List<String> even = powers || scale.logarithmic() ? texts : Ticks.aligned(texts);
    return IntStream.range(0, shown.length)
        .mapToObj(k -> new Tick(shown[k] / factor, even.get(k)))
        .toList();
  }

  private String text(double shown, boolean powers) {
    if (hasUnitOnTicks()) {
      double picoseconds = shown / factor * scale.picoseconds();
      int index = timeUnit(picoseconds);
      return Ticks.text(picoseconds / Math.pow(1000, index - 1), 3) + " " + TIMES.get(index);
    }
    return powers ? Ticks.withPower(shown, 9) : Ticks.text(shown, 9);
  }

  /** The small ticks of a logarithmic axis, unless they would crowd it. */
  double[] smallTicks() {
    if (!scale.logarithmic() || high > 1e30 * low) {
      return new double[0];
    }
    int[] digits = high > 1e7 * low ? new int[] {1} : new int[] {1, 2, 3, 4, 5, 6, 7, 8, 9};
    return Fields.scaled(Ticks.decades(low * factor, high * factor, digits), 1 / factor);
  }
}
