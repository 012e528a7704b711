package org.optbias.internal.format.gromacs;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.optbias.InputException;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;

/** The user's .mdp settings, checked against the model and made into those of each run. */
public final class RunParameters {
  private static final Set<String> DYNAMICS = Set.of("md", "md-vv", "md-vv-avek", "sd", "bd");
  private static final double DEFAULT_STEP = 0.001;
  private static final int ROWS_PER_PASSAGE = 100;

  private final Map<String, String> entries;
  private final double step;
  private final int stride;
  private final long steps;

  /**
   * The settings for runs of at most some length.
   *
   * @param kelvin the model's temperature
   * @param passage the predicted passage time in ps, by which the stride is chosen
   * @param length the longest run in ps
   * @param frames whether the CVs are taken from the compressed trajectory
   */
  public RunParameters(
      Mdp mdp, double kelvin, double passage, double length, boolean frames, Notes notes) {
    entries = new LinkedHashMap<>(mdp.entries());
    String integrator = entries.getOrDefault("integrator", "md").toLowerCase(Locale.ROOT);
    if (entries.isEmpty() || !DYNAMICS.contains(integrator.replace('_', '-'))) {
      throw new InputException(
          mdp.file() + ": does not set up dynamics; give the .mdp file of a production run");
    }

    if (Math.abs(mdp.temperature() / kelvin - 1) > 0.01) {
      throw new InputException(
          mdp.file()
              + ": has ref-t = "
              + Words.number(mdp.temperature())
              + " K, but the bias is for "
              + Words.number(kelvin, 4)
              + " K; change ref-t, or fit at that temperature");
    }
    if (Double.isNaN(mdp.temperature())) {
      notes.warn(
          mdp.file()
              + " has no ref-t, so the runs only start at the model's "
              + Words.number(kelvin, 4)
              + " K and have no thermostat.");
    }
    step = entries.getOrDefault("dt", "").isEmpty() ? DEFAULT_STEP : mdp.positive("dt");
    if (Double.isNaN(step)) {
      throw new InputException(mdp.file() + ": dt must be a positive number");
    }
    stride =
        (int)
            Math.max(
                1,
                Math.min(
                    Integer.MAX_VALUE,
                    Double.parseDouble(Words.number(passage / ROWS_PER_PASSAGE / step, 1))));
    steps = stride * (long) Math.ceil(length / step / stride - 1e-9);
    remove("include");
    set("nsteps", steps);
    set("tinit", 0);
    set("init-step", 0);
    set("continuation", "no");
    remove("unconstrained-start");
    set("gen-vel", "yes");
    set("gen-temp", Words.number(kelvin, 6));
    if (frames) {
      List.of("nstxtcout", "xtc-precision", "xtc-grps", "compressed-x-grps").forEach(this::remove);
      set("nstxout-compressed", stride);
      set("compressed-x-precision", 100_000);
    }
  }

  /** GROMACS ignores hyphens in names, and refuses a name that it sees twice. */
  private void remove(String key) {
    entries.keySet().removeIf(name -> name.replace("-", "").equals(key.replace("-", "")));
  }

  private void set(String key, Object value) {
    remove(key);
    entries.put(key, value.toString());
  }

  /** The steps between two looks at the CVs. */
  public int stride() {
    return stride;
  }

  /** The time between two looks at the CVs, in ps. */
  public double interval() {
    return stride * step;
  }

  /** The longest run, in ps. */
  public double length() {
    return (double) steps * step;
  }

  /** The warnings that grompp gives only because velocities are drawn. */
  public int warnings() {
    return entries.getOrDefault("pcoupl", "").toLowerCase(Locale.ROOT).startsWith("parrinello")
        ? 1
        : 0;
  }

  /** The file of the run with that seed. */
  public String text(int seed) {
    set("gen-seed", seed);
    set("ld-seed", seed);
    return entries.entrySet().stream()
        .map(entry -> entry.getKey() + " = " + entry.getValue() + "\n")
        .collect(Collectors.joining());
  }
}
