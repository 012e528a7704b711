package org.optbias.internal.format.gromacs;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.optbias.InputException;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.RowParser;

/** The user's .mdp settings, checked against a temperature and made into those of each run. */
public final class RunParameters {
  private static final Set<String> DYNAMICS = Set.of("md", "md-vv", "md-vv-avek", "sd", "bd");
  private static final double DEFAULT_STEP = 0.001;

  /** The coupling time in ps of the thermostat that equilibrates runs which have none. */
  private static final double DEFAULT_COUPLING = 1;

  /** The settings that change the forces or the temperature as a run goes on. */
  private static final List<String> ADAPTIVE = List.of("awh", "simulated-tempering");

  private final Map<String, String> entries;
  private final double kelvin;
  private final double step;
  private final boolean thermostat;

  /** The settings for runs at a temperature in K. */
  public RunParameters(Mdp mdp, double kelvin, Notes notes) {
    entries = new LinkedHashMap<>(mdp.entries());
    this.kelvin = kelvin;
    String integrator = value("integrator", "md").replace('_', '-');
    if (entries.isEmpty() || !DYNAMICS.contains(integrator)) {
      throw new InputException(
          mdp.file() + ": does not set up dynamics; give the .mdp file of a production run");
    }
    for (double group : numbers("ref-t")) {
      if (Math.abs(group / kelvin - 1) > 0.01) {
        throw new InputException(
            mdp.file()
                + ": has ref-t = "
                + Words.number(group)
                + " K, but the bias is for "
                + Words.number(kelvin, 4)
                + " K; change ref-t, or fit at that temperature");
      }
    }
    for (String key : ADAPTIVE) {
      if (value(key, "no").equals("yes")) {
        throw new InputException(
            mdp.file()
                + ": has "
                + key
                + " = yes, but passages need plain dynamics under a fixed bias; remove it");
      }
    }
    thermostat =
        numbers("ref-t").length > 0
            && (List.of("sd", "bd").contains(integrator) || !value("tcoupl", "no").equals("no"));
    if (!thermostat) {
      notes.warn(
          mdp.file()
              + " has no thermostat, so the runs have one only while they equilibrate at "
              + Words.number(kelvin, 4)
              + " K. To keep them there, set tcoupl and ref-t.");
    }
    if (anneals(mdp)) {
      notes.warn(
          mdp.file()
              + " has an annealing schedule, which is left out: the runs stay at "
              + Words.number(kelvin, 4)
              + " K.");
      entries.keySet().removeIf(key -> key.startsWith("annealing"));
    }
    step = value("dt", "").isEmpty() ? DEFAULT_STEP : mdp.positive("dt");
    if (Double.isNaN(step)) {
      throw new InputException(mdp.file() + ": dt must be a positive number");
    }
    remove(entries, "include", "unconstrained-start");
    set(entries, "tinit", 0);
    set(entries, "init-step", 0);
  }

  /** Whether a file's temperature follows a schedule. */
  public static boolean anneals(Mdp mdp) {
    return !mdp.entries().getOrDefault("annealing", "").matches("(?i)(no|\\s)*");
  }

  /** GROMACS ignores hyphens in names, and refuses a name that it sees twice. */
  private static boolean same(String name, String key) {
    return name.replace("-", "").equals(key.replace("-", ""));
  }

  private String value(String key, String absent) {
    return entries.entrySet().stream()
        .filter(entry -> same(entry.getKey(), key) && !entry.getValue().isEmpty())
        .map(entry -> entry.getValue().toLowerCase(Locale.ROOT))
        .findFirst()
        .orElse(absent);
  }

  /** The positive numbers of a setting that has one for each group. */
  private double[] numbers(String key) {
    return Arrays.stream(value(key, "").split("\\s+"))
        .mapToDouble(RowParser::positive)
        .filter(number -> number > 0)
        .toArray();
  }

  private static void remove(Map<String, String> entries, String... keys) {
    entries.keySet().removeIf(name -> Arrays.stream(keys).anyMatch(key -> same(name, key)));
  }

  private static void set(Map<String, String> entries, String key, Object value) {
    remove(entries, key);
    entries.put(key, value.toString());
  }

  /** The time step, in ps. */
  public double step() {
    return step;
  }

  /** The longest coupling time of the thermostat that equilibrates, in ps. */
  public double couplingTime() {
    return thermostat
        ? Arrays.stream(numbers("tau-t")).max().orElse(DEFAULT_COUPLING)
        : DEFAULT_COUPLING;
  }

  /** The warnings that grompp gives an equilibration only because it draws velocities. */
  public int warnings() {
    return value("pcoupl", "").startsWith("parrinello") ? 1 : 0;
  }

  /** The file of an equilibration, which draws its velocities. */
  public String equilibration(int seed, long steps) {
    Map<String, String> own = new LinkedHashMap<>(entries);
    set(own, "continuation", "no");
    set(own, "gen-vel", "yes");
    set(own, "gen-temp", Words.number(kelvin, 6));
    if (!thermostat) {
      set(own, "tcoupl", "v-rescale");
      set(own, "tc-grps", "System");
      set(own, "tau-t", DEFAULT_COUPLING);
      set(own, "ref-t", Words.number(kelvin, 6));
    }
    return text(own, seed, steps);
  }

  /**
   * The file of a run that goes on from its equilibration.
   *
   * @param frames the steps between the frames of a precise compressed trajectory; 0 for none
   */
  public String production(int seed, long steps, int frames) {
    Map<String, String> own = new LinkedHashMap<>(entries);
    set(own, "continuation", "yes");
    set(own, "gen-vel", "no");
    if (frames > 0) {
      remove(own, "nstxtcout", "xtc-precision", "xtc-grps", "compressed-x-grps");
      set(own, "nstxout-compressed", frames);
      set(own, "compressed-x-precision", 100_000);
    }
    return text(own, seed, steps);
  }

  private static String text(Map<String, String> entries, int seed, long steps) {
    set(entries, "nsteps", steps);
    set(entries, "gen-seed", seed);
    set(entries, "ld-seed", seed);
    return entries.entrySet().stream()
        .map(entry -> entry.getKey() + " = " + entry.getValue() + "\n")
        .collect(Collectors.joining());
  }
}
