package org.optbias.internal.read;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.format.gromacs.Mdp;
import org.optbias.internal.format.plumed.Action;
import org.optbias.internal.format.plumed.PlumedInput;
import org.optbias.internal.format.plumed.RunLog;
import org.optbias.internal.grid.Units;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/**
 * The units and the temperature of a run.
 *
 * @param units the units of every number in its files
 * @param kt the thermal energy; NaN if nothing gives it
 * @param source where the temperature was found
 * @param timestep the MD time step; NaN if no log or parameter file gives it
 */
public record Conditions(Units units, double kt, String source, double timestep) {
  /** The log prints six decimals, which leaves three digits of kT in Hartree. */
  private static final double AGREEMENT = 2e-3;

  /**
   * What the user says about the conditions.
   *
   * @param temperature in K, or NaN
   * @param kt in the run's energy unit, or NaN
   * @param energyUnit the energy unit, if given
   * @param timeUnit the time unit, if given
   */
  public record Given(
      double temperature, double kt, @Nullable String energyUnit, @Nullable String timeUnit) {}

  /** A temperature, and whether its source is tied to the run by no more than a nearby folder. */
  private record Reading(double kt, String source, boolean aside) {
    Reading(double kt, String source) {
      this(kt, source, false);
    }
  }

  /** The conditions of a run, from the user's word first and then from the run's own files. */
  public static Conditions of(
      List<Path> data, Descriptions descriptions, Given given, Notes notes) {
    Units units = units(data, descriptions, given, notes);
    List<Reading> found = new ArrayList<>();
    boolean stated = !Double.isNaN(given.kt()) || !Double.isNaN(given.temperature());
    for (Path file : data) {
      List<Reading> readings = readings(file, descriptions, units, stated);
      readings.stream().findFirst().ifPresent(found::add);
      readings.forEach(other -> warnIfApart(readings.get(0), other, units, notes));
    }
    for (Reading other : found) {
      if (apart(found.get(0), other)) {
        throw new InputException(
            found.get(0).source()
                + " has "
                + units.describeKt(found.get(0).kt())
                + ", but "
                + other.source()
                + " has "
                + units.describeKt(other.kt())
                + "; runs at different temperatures cannot be pooled, so give them one at a time");
      }
    }
    Reading chosen = found.isEmpty() ? new Reading(Double.NaN, "") : found.get(0);
    if (stated) {
      Reading flag =
          Double.isNaN(given.kt())
              ? new Reading(given.temperature() * units.boltzmann(), Setting.TEMPERATURE.toString())
              : new Reading(given.kt(), Setting.KT.toString());
      warnIfApart(flag, chosen, units, notes);
      chosen = flag;
    }
    if (!stated && !found.isEmpty() && found.stream().allMatch(Reading::aside)) {
      notes.warn(
          "The temperature is taken from "
              + chosen.source()
              + ", which lies in another folder than the data. If that is not this run's, add "
              + Setting.TEMPERATURE
              + ".");
    }
    return new Conditions(
        units, chosen.kt(), chosen.source(), timestep(data.get(0), descriptions, units));
  }

  /** The driver's time step is that between frames, and several .mdp files may not agree. */
  private static double timestep(Path file, Descriptions descriptions, Units units) {
    for (RunLog log : descriptions.logs(file)) {
      if (log.timestep() > 0 && !(log.byDriver() && log.timestep() == 1)) {
        return log.timestep();
      }
    }
    for (List<Mdp> mdps : List.of(descriptions.mdrunParameters(file), descriptions.mdps(file))) {
      double[] steps =
          mdps.stream().mapToDouble(Mdp::timestep).filter(dt -> dt > 0).distinct().toArray();
      if (steps.length == 1 && !units.natural()) {
        return steps[0] / units.inPicoseconds();
      }
    }
    return Double.NaN;
  }

  /** The conditions that the user states for a formula or a grid, which have none of their own. */
  public static Conditions stated(Given given, Notes notes) {
    if (Double.isNaN(given.kt()) && Double.isNaN(given.temperature())) {
      throw new InputException(
          "a potential or a free-energy grid has no temperature; add "
              + Setting.TEMPERATURE.with("K")
              + " or "
              + Setting.KT.with("E"));
    }
    Units units = units(Map.of(), given, notes);
    return Double.isNaN(given.kt())
        ? new Conditions(
            units,
            given.temperature() * units.boltzmann(),
            Setting.TEMPERATURE.toString(),
            Double.NaN)
        : new Conditions(units, given.kt(), Setting.KT.toString(), Double.NaN);
  }

  private static Units units(List<Path> data, Descriptions descriptions, Given given, Notes notes) {
    Map<Path, Units> found = new LinkedHashMap<>();
    for (Path file : data) {
      Optional<PlumedInput> input = descriptions.input(file);
      // Only the log knows whether the engine asked for natural units.
      descriptions.logs(file).forEach(log -> found.put(log.file(), log.units()));
      if (input.isPresent()
          && (descriptions.logs(file).isEmpty() || !input.get().named("UNITS").isEmpty())) {
        found.put(input.get().file(), input.get().units());
      }
    }
    return units(found, given, notes);
  }

  private static Units units(Map<Path, Units> found, Given given, Notes notes) {
    Units fromFiles = found.values().stream().findFirst().orElse(Units.DEFAULT);
    Units units =
        new Units(
            Objects.requireNonNullElse(given.energyUnit(), fromFiles.energy()),
            Objects.requireNonNullElse(given.timeUnit(), fromFiles.time()),
            fromFiles.natural());
    if (!found.values().stream().allMatch(units::sameAs)) {
      throw new InputException(
          "the units in "
              + Words.list(found.keySet())
              + " do not agree with each other or with "
              + Setting.ENERGY_UNIT
              + " and "
              + Setting.TIME_UNIT
              + "; give only files of one run");
    }
    List<String> assumed = new ArrayList<>();
    if (given.energyUnit() == null && Double.isNaN(given.kt())) {
      assumed.add("energies in kJ/mol (" + Setting.ENERGY_UNIT + ")");
    }
    if (given.timeUnit() == null) {
      assumed.add("times in ps (" + Setting.TIME_UNIT + ")");
    }
    if (found.isEmpty() && !assumed.isEmpty()) {
      notes.warn(
          "No PLUMED input or log gives the units, so PLUMED's defaults are assumed: "
              + String.join(" and ", assumed)
              + ".");
    }
    return units;
  }

  /** The temperatures that a data file's descriptions give, the most binding first. */
  private static List<Reading> readings(
      Path file, Descriptions descriptions, Units units, boolean stated) {
    List<Reading> readings = new ArrayList<>();
    descriptions
        .input(file)
        .ifPresent(
            input -> {
              for (Action bias : input.biases()) {
                readings.add(
                    new Reading(bias.number("TEMP") * units.boltzmann(), input.file().toString()));
              }
            });
    descriptions
        .logs(file)
        .forEach(log -> readings.add(new Reading(log.kt(), log.file().toString())));
    readings.removeIf(reading -> !(reading.kt() > 0));
    for (List<Mdp> mdps : List.of(descriptions.mdrunParameters(file), descriptions.mdps(file))) {
      List<Reading> own =
          mdps.stream()
              .filter(mdp -> mdp.temperature() > 0 && !units.natural())
              .map(
                  mdp ->
                      new Reading(
                          mdp.temperature() * units.boltzmann(),
                          mdp.file().toString(),
                          descriptions.isAside(mdp.file(), file)))
              .filter(reading -> readings.isEmpty() || !reading.aside())
              .toList();
      if (own.stream().noneMatch(other -> apart(own.get(0), other))) {
        readings.addAll(own);
      } else if (readings.isEmpty() && !stated) {
        throw new InputException(
            Words.list(own.stream().map(Reading::source).toList())
                + " have different temperatures; give the run's with "
                + Setting.TEMPERATURE);
      }
    }
    return readings;
  }

  private static boolean apart(Reading first, Reading second) {
    return Math.abs(first.kt() / second.kt() - 1) > AGREEMENT;
  }

  private static void warnIfApart(Reading used, Reading other, Units units, Notes notes) {
    if (apart(used, other)) {
      notes.warn(
          "The temperature is taken from "
              + used.source()
              + ", "
              + units.describeKt(used.kt())
              + ", but "
              + other.source()
              + " has "
              + units.describeKt(other.kt())
              + ". The weights are right only at the temperature of the run.");
    }
  }
}
