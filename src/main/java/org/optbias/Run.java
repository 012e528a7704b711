package org.optbias;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.command.inspect.InspectJob;
import org.optbias.internal.command.reweight.ReweightJob;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.read.Conditions;
import org.optbias.internal.reweight.RunSettings;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Threads;
import org.optbias.internal.table.Columns;
import org.optbias.internal.table.TableHints;

/**
 * A run's files, and what must be known to read them. Each setter changes this object and returns
 * it. Nothing is read until a result is asked for. Bare numbers are in the run's own units.
 */
public final class Run implements Released.Reweights {
  private final List<Path> paths;
  private @Nullable String potential;
  private @Nullable Path surface;
  private double temperature = Double.NaN;
  private double kt = Double.NaN;
  private @Nullable String energyUnit;
  private @Nullable String timeUnit;
  private List<String> cvs = List.of();
  private @Nullable String skip;
  private @Nullable String logWeight;
  private List<String> columns = List.of();
  private List<String> degrees = List.of();
  private @Nullable String timestep;
  private @Nullable String residue;
  private final List<Axis> periods = new ArrayList<>();
  private List<String> keepBiases = List.of();
  private List<String> removeBiases = List.of();
  private Map<String, double[]> samples = Map.of();
  private Work work = Work.DEFAULT;

  private Run(List<Path> paths) {
    this.paths = paths;
  }

  /** A run in one or more folders, or in a list of files. Files are recognised by their content. */
  public static Run of(Path... paths) {
    if (paths.length == 0) {
      throw new InputException("give a run's folder or its files");
    }
    return new Run(List.of(paths));
  }

  /**
   * Samples in memory, under the names that a COLVAR would give them: {@code time}, the CVs, and
   * biases such as {@code metad.rbias} or a column {@code logweight}. The arrays are copied. The
   * CVs keep the order of a {@link java.util.LinkedHashMap}, and are otherwise sorted by name,
   * unless {@link #cvs} orders them.
   */
  public static Run ofColumns(Map<String, double[]> columns) {
    Run run = new Run(List.of());
    run.samples = Columns.copy(columns);
    return run;
  }

  /**
   * A formula for the free energy, which stands in for a run in a fit or a scan. Its CVs are x, y
   * and z unless {@link #cvs} names others, and the fit must be given a range and a diffusion.
   */
  public static Run ofPotential(String formula) {
    Run run = new Run(List.of());
    run.potential = formula;
    return run;
  }

  /** A free energy in PLUMED's grid format, which stands in for a run in a fit or a scan. */
  public static Run ofSurface(Path grid) {
    Run run = new Run(List.of());
    run.surface = grid;
    return run;
  }

  /**
   * The walkers that will connect to a {@link Server}. It refuses those whose CVs, temperature or
   * units contradict this object's.
   */
  public static Run ofWalkers() {
    return new Run(List.of());
  }

  /** The temperature in K, in place of the one in the run's files. */
  public Run temperature(double kelvin) {
    temperature = positive("the temperature", kelvin);
    kt = Double.NaN;
    return this;
  }

  /** The thermal energy, in place of a temperature. */
  public Run kt(double energy) {
    kt = positive("kT", energy);
    temperature = Double.NaN;
    return this;
  }

  /** The energy unit as PLUMED spells it, for files that come without an input or a log. */
  public Run energyUnit(String unit) {
    energyUnit = unit;
    return this;
  }

  /** The time unit as PLUMED spells it, for files that come without an input or a log. */
  public Run timeUnit(String unit) {
    timeUnit = unit;
    return this;
  }

  /** The CVs to use. By default they are the biased ones, and any that a target names. */
  public Run cvs(String... names) {
    cvs = List.of(names);
    return this;
  }

  /** The opening part to leave out, such as {@code 20%}, {@code 2ns} or {@code 0}. */
  public Run skip(String amount) {
    skip = amount;
    return this;
  }

  /** A column of ready-made natural-log weights, in place of any bias. */
  public Run logWeight(String column) {
    logWeight = column;
    return this;
  }

  /** The names of the columns, for a table without a header. */
  public Run columns(String... names) {
    columns = List.of(names);
    return this;
  }

  /**
   * Declares a CV periodic. The ends are in PLUMED's syntax, such as {@code -pi} and {@code pi}.
   */
  public Run period(String cv, String min, String max) {
    periods.add(Axis.periodic(cv, min.replaceAll("\\s", ""), max.replaceAll("\\s", "")));
    return this;
  }

  /** Columns of a CSV, TSV or .xvg table to convert from degrees to radians. */
  public Run degrees(String... names) {
    degrees = List.of(names);
    return this;
  }

  /** The time between rows, such as {@code 2ps}, for a table without a time column. */
  public Run timestep(String time) {
    timestep = time;
    return this;
  }

  /** The residue to take from a {@code gmx rama} file that holds several. */
  public Run residue(String name) {
    residue = name;
    return this;
  }

  /** Labels of static biases that stay in the free energy. */
  public Run keepBiases(String... labels) {
    keepBiases = List.of(labels);
    return this;
  }

  /** Labels of static biases that are reweighted away, even in a fit. */
  public Run removeBiases(String... labels) {
    removeBiases = List.of(labels);
    return this;
  }

  /** The number of threads; by default all cores. Results do not depend on it. */
  public Run threads(int count) {
    work = new Work(Threads.checked(count), work.listener());
    return this;
  }

  /** Receives the current task and the share of the whole job that is done, from any thread. */
  public Run onProgress(ObjDoubleConsumer<String> listener) {
    work = new Work(work.threads(), listener);
    return this;
  }

  /** Says what the files hold. The result writes its JSON. */
  public Result inspect() {
    return new Result(compute(InspectJob::run));
  }

  /** Removes every bias. The result writes a table with a log weight for each sample. */
  @Override
  public Weights reweight() {
    return compute(settings -> new Weights(ReweightJob.run(settings, false)));
  }

  /**
   * As {@link #reweight}, with the bias and c(t) rebuilt from the hills even where they are
   * printed.
   */
  @Override
  public Weights reweightFromHills() {
    return compute(settings -> new Weights(ReweightJob.run(settings, true)));
  }

  <T> T compute(Function<RunSettings, T> job) {
    return work.run(progress -> job.apply(settings(progress)));
  }

  Work work() {
    return work;
  }

  RunSettings settings() {
    return settings(work.listener()::accept);
  }

  private RunSettings settings(Progress progress) {
    return new RunSettings(
        paths,
        samples,
        potential,
        surface,
        new Conditions.Given(temperature, kt, energyUnit, timeUnit),
        new TableHints(columns, timestep, degrees, residue),
        cvs,
        List.copyOf(periods),
        skip,
        logWeight,
        keepBiases,
        removeBiases,
        progress);
  }

  static double positive(String name, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new InputException(name + " must be a positive number, not " + value);
    }
    return value;
  }
}
