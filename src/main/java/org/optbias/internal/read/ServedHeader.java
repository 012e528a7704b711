package org.optbias.internal.read;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.files.Lines;
import org.optbias.internal.formula.Expression;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Units;
import org.optbias.internal.table.TableWriter;

/**
 * The header of the COLVAR that {@code serve} writes, which holds the temperature and the units.
 */
public final class ServedHeader {
  /** Starts the names of the columns and constants that only a server writes. */
  public static final String PREFIX = "live.";

  private ServedHeader() {}

  /** The header's SET entries. */
  public static Map<String, String> constants(List<Axis> axes, double kt, Units units) {
    Map<String, String> constants = new LinkedHashMap<>(TableWriter.periods(axes));
    constants.put(PREFIX + "kt", Double.toString(kt));
    constants.put(PREFIX + "energy", units.energy().replaceAll("\\s", ""));
    constants.put(PREFIX + "time", units.time().replaceAll("\\s", ""));
    constants.put(PREFIX + "natural", Boolean.toString(units.natural()));
    return constants;
  }

  /** Whether these are the columns of such a table. */
  public static boolean matches(List<String> fields) {
    return fields.contains(PREFIX + "walker") && fields.contains("logweight");
  }

  /** The conditions of all tables of a run, given those of its other tables, if it has any. */
  public static Conditions conditions(
      List<Path> served, @Nullable Conditions others, Conditions.Given given) {
    Conditions first = others;
    for (Path file : served) {
      Conditions own = conditions(file);
      first = first == null || Double.isNaN(first.kt()) ? own : first;
      Units stated =
          new Units(
              Objects.requireNonNullElse(given.energyUnit(), first.units().energy()),
              Objects.requireNonNullElse(given.timeUnit(), first.units().time()),
              first.units().natural());
      double kt =
          !Double.isNaN(given.kt())
              ? given.kt()
              : Double.isNaN(given.temperature())
                  ? first.kt()
                  : given.temperature() * stated.boltzmann();
      if (!stated.sameAs(own.units()) || Math.abs(kt / own.kt() - 1) > 2e-3) {
        throw new InputException(
            file
                + ": has "
                + own.units().describeKt(own.kt())
                + " and times in "
                + own.units().timeName()
                + ", which the options or the other files contradict; leave those out");
      }
    }
    return Objects.requireNonNull(first);
  }

  private static Conditions conditions(Path file) {
    Map<String, String> header = new HashMap<>();
    for (String line : Lines.head(file, 12)) {
      String[] words = line.strip().split("\\s+", -1);
      if (words.length == 4 && words[1].equals("SET")) {
        header.putIfAbsent(words[2], words[3]);
      }
    }
    UnaryOperator<String> entry =
        key ->
            Optional.ofNullable(header.get(PREFIX + key))
                .orElseThrow(
                    () ->
                        new InputException(
                            file
                                + ": the header lacks "
                                + PREFIX
                                + key
                                + "; take the file as the server wrote it"));
    return new Conditions(
        new Units(
            entry.apply("energy"), entry.apply("time"), entry.apply("natural").equals("true")),
        Expression.constant(entry.apply("kt")),
        file.toString(),
        Double.NaN);
  }
}
