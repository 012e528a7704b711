package org.optbias.internal.grid;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.formula.Expression;
import org.optbias.internal.support.Words;

/**
 * The units of a run, spelled as in PLUMED's UNITS action.
 *
 * @param energy a name such as {@code kcal/mol}, or a number of kJ/mol
 * @param time a name such as {@code fs}, or a number of ps
 * @param natural whether Boltzmann's constant is 1
 */
public record Units(String energy, String time, boolean natural) {

  /** PLUMED's value in kJ/mol/K, which is not the newest one. */
  private static final double BOLTZMANN = 0.0083144621;

  private static final List<String> TIME_NAMES = List.of("fs", "ps", "ns", "us", "ms", "s");
  private static final Pattern DURATION = Pattern.compile("(.*?)\\s*([fpnum\u00b5\u03bc]?s)");

  /** PLUMED's defaults. */
  public static final Units DEFAULT = new Units("kj/mol", "ps", false);

  /** Checks both units. */
  public Units {
    if (!(kilojoules(energy) > 0 && picoseconds(time) > 0)) {
      throw new InputException("units must be positive, not " + energy + " and " + time);
    }
  }

  private static double kilojoules(String unit) {
    return switch (unit.toLowerCase(Locale.ROOT)) {
      case "kj/mol" -> 1;
      case "kcal/mol" -> 4.184;
      case "j/mol" -> 0.001;
      case "ev" -> 96.4853074992579;
      case "ha" -> 2625.499638;
      default -> factor(unit, "energy unit; use kj/mol, kcal/mol, j/mol, eV, Ha");
    };
  }

  private static double picoseconds(String unit) {
    int index = TIME_NAMES.indexOf(unit.replace('\u00b5', 'u').replace('\u03bc', 'u'));
    if (index >= 0) {
      return Math.pow(1000, index - 1);
    }
    return unit.equals("atomic")
        ? 2.418884326509e-5
        : factor(unit, "time unit; use fs, ps, ns, atomic");
  }

  private static double factor(String unit, String kind) {
    try {
      return Expression.constant(unit);
    } catch (InputException e) {
      throw new InputException(Words.quote(unit) + " is not a known " + kind + " or a number", e);
    }
  }

  /** The energy unit in kJ/mol. */
  public double inKilojoules() {
    return kilojoules(energy);
  }

  /** The time unit in ps. */
  public double inPicoseconds() {
    return picoseconds(time);
  }

  /** Boltzmann's constant in energy units per unit of temperature. */
  public double boltzmann() {
    return natural ? 1 : BOLTZMANN / kilojoules(energy);
  }

  /** Whether the two mean the same, however they are spelled. */
  public boolean sameAs(Units other) {
    return natural == other.natural
        && Math.abs(kilojoules(energy) / kilojoules(other.energy) - 1) < 1e-6
        && Math.abs(picoseconds(time) / picoseconds(other.time) - 1) < 1e-6;
  }

  /** A time such as {@code 10ps} or {@code 2.5 ns} in these units; a bare number already is. */
  public double duration(String text) {
    Matcher matcher = DURATION.matcher(text.strip());
    try {
      return matcher.matches()
          ? Expression.constant(matcher.group(1))
              * picoseconds(matcher.group(2))
              / picoseconds(time)
          : Expression.constant(text);
    } catch (InputException e) {
      throw new InputException(
          Words.quote(text)
              + " is not a time; write a number, alone or with one of "
              + Words.list(TIME_NAMES),
          e);
    }
  }

  /** The positive time that an option gives, or a default if it is absent. */
  public double span(String option, @Nullable String text, double absent) {
    double span = text == null ? absent : duration(text);
    if (text != null && !(span > 0)) {
      throw new InputException(option + " must be a positive time, not " + Words.quote(text));
    }
    return span;
  }

  /** A rate such as {@code 0.1/ps} in these units; a bare number already is. */
  public double rate(String text) {
    int slash = text.lastIndexOf('/');
    String unit = text.substring(slash + 1).strip();
    return slash > 0 && TIME_NAMES.contains(unit)
        ? Expression.constant(text.substring(0, slash)) / duration("1" + unit)
        : Expression.constant(text);
  }

  /** The energy unit as a person writes it. */
  public String energyName() {
    if (natural || !Character.isLetter(energy.charAt(0))) {
      return "energy units";
    }
    return energy.replace("j/mol", "J/mol");
  }

  /** The time unit as a person writes it. */
  public String timeName() {
    return !natural && TIME_NAMES.contains(time) ? time : "time units";
  }

  /** A time in the unit that suits its size. */
  public String describeTime(double value) {
    return describeTime(value, Double.NaN);
  }

  /** A time in the unit that suits its size, with its error unless that is NaN. */
  public String describeTime(double value, double error) {
    double scale = 1;
    String name = timeName();
    if (!natural && value > 0) {
      int index = (int) Math.floor(Math.log10(value * picoseconds(time) * 1.0005) / 3) + 1;
      name = TIME_NAMES.get(Math.max(0, Math.min(index, TIME_NAMES.size() - 1)));
      scale = picoseconds(time) / picoseconds(name);
    }
    String number =
        Double.isNaN(error)
            ? Words.number(value * scale)
            : Words.plusMinus(value * scale, error * scale);
    return number + " " + name;
  }

  /** A thermal energy with the temperature that it stands for. */
  public String describeKt(double kt) {
    String energyText = "kT = " + Words.number(kt, 5) + " " + energyName();
    return natural ? energyText : energyText + " (" + Words.number(kt / boltzmann(), 4) + " K)";
  }
}
