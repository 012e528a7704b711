package org.optbias.internal.reweight;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.format.plumed.BiasKind;
import org.optbias.internal.format.plumed.HillsColumns;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.hills.BiasHistory;
import org.optbias.internal.hills.Hills;
import org.optbias.internal.hills.HillsReader;
import org.optbias.internal.hills.Histories;
import org.optbias.internal.hills.OpesState;
import org.optbias.internal.hills.Tempering;
import org.optbias.internal.hills.Timeline;
import org.optbias.internal.read.Conditions;
import org.optbias.internal.read.Descriptions;
import org.optbias.internal.read.FileKind;
import org.optbias.internal.read.RunFiles;
import org.optbias.internal.read.RunTables;
import org.optbias.internal.read.SampleTables;
import org.optbias.internal.read.ServedHeader;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Columns;
import org.optbias.internal.table.Table;

/** Everything that a run's files hold, read once and sorted into trajectories and biases. */
public final class RunData {
  private final RunSettings settings;
  private final Notes notes;
  private final RunFiles files;
  private final Descriptions descriptions;
  private final List<Path> sampleFiles;
  private final Conditions conditions;
  private final RunTables reader;
  private final List<Table> hillTables;
  private final List<Table> opesTables;
  private final List<Table> sampleTables = new ArrayList<>();
  private @Nullable List<BiasHistory> histories;

  /** Finds the files, and reads all but the tables of samples. */
  public RunData(RunSettings settings, Notes notes) {
    this.settings = settings;
    this.notes = notes;
    if (settings.paths().isEmpty() && settings.columns().isEmpty()) {
      throw new InputException(
          "a potential or a free-energy grid has no samples; give a run's files");
    }
    files = new RunFiles(settings.paths(), settings.hints(), notes);
    sampleFiles = SampleTables.choose(files, settings.hints(), notes);
    List<Path> data = new ArrayList<>(sampleFiles);
    data.addAll(files.of(FileKind.HILLS));
    data.addAll(files.of(FileKind.OPES_KERNELS));
    if (!settings.columns().isEmpty()) {
      data.add(Columns.NAME);
    }
    if (data.isEmpty()) {
      List<Path> archives = files.of(FileKind.ARCHIVE);
      throw new InputException(
          Words.list(settings.paths())
              + ": holds no COLVAR, HILLS or other table of samples; give the"
              + " run's folder or its files"
              + (archives.isEmpty() ? "" : ", after unpacking " + Words.list(archives)));
    }
    descriptions = new Descriptions(files, data, notes);
    List<Path> served =
        sampleFiles.stream()
            .filter(file -> ServedHeader.matches(SampleTables.fields(file)))
            .toList();
    data.removeAll(served);
    conditions =
        ServedHeader.conditions(
            served,
            data.isEmpty() ? null : Conditions.of(data, descriptions, settings.given(), notes),
            settings.given());
    reader =
        new RunTables(
            files, descriptions, conditions, settings.hints(), notes, settings.progress());
    hillTables = reader.kernels(FileKind.HILLS);
    opesTables = reader.kernels(FileKind.OPES_KERNELS);
  }

  public RunSettings settings() {
    return settings;
  }

  public Notes notes() {
    return notes;
  }

  public RunFiles files() {
    return files;
  }

  public Descriptions descriptions() {
    return descriptions;
  }

  public Conditions conditions() {
    return conditions;
  }

  /** What reading the samples has found out about them. */
  public RunTables reader() {
    return reader;
  }

  /** The KERNELS and STATE files of OPES. */
  public List<Table> opesTables() {
    return opesTables;
  }

  /** Whether there is anything to take samples from; an OPES state alone has none. */
  public boolean hasSamples() {
    return !sampleFiles.isEmpty()
        || !settings.columns().isEmpty()
        || !hillTables.isEmpty()
        || !kernelTables().isEmpty();
  }

  /** The thermal energy, which is never guessed. */
  public double kt() {
    if (Double.isNaN(conditions.kt())) {
      double implied = histories().isEmpty() ? Double.NaN : Tempering.of(histories().get(0)).kt();
      throw new InputException(
          "no file gives the run's temperature; add "
              + Setting.TEMPERATURE.with("K")
              + " or "
              + Setting.KT.with("E")
              + (descriptions.passedOver().isEmpty()
                  ? ", or put plumed.dat, the log or the .mdp file in the run's folder"
                  : ", or list "
                      + Words.list(descriptions.passedOver())
                      + " too, if it is the run's")
              + (Double.isNaN(implied)
                  ? ""
                  : ". The hill heights suggest " + conditions.units().describeKt(implied)));
    }
    return conditions.kt();
  }

  /** The biases that the HILLS files make up. */
  public List<BiasHistory> histories() {
    if (histories == null) {
      List<Hills> hills =
          hillTables.stream().map(table -> HillsReader.read(table, this::axis, notes)).toList();
      histories = Histories.of(hills, descriptions::input, conditions.kt(), notes);
    }
    return histories;
  }

  /** The CVs that hills or kernels were laid on, or else those that the input's biases name. */
  public List<String> biasedCvs() {
    Set<String> names = new LinkedHashSet<>();
    Stream.concat(hillTables.stream(), opesTables.stream())
        .forEach(table -> names.addAll(HillsColumns.cvs(table.first().fields())));
    if (names.isEmpty()) {
      sampleFiles.stream()
          .flatMap(file -> descriptions.input(file).stream())
          .flatMap(input -> input.biases().stream())
          .filter(action -> BiasKind.of(action) != BiasKind.RESTRAINT)
          .forEach(action -> names.addAll(action.list("ARG")));
    }
    return List.copyOf(names);
  }

  /** A CV with its period, from the flags, any table's header, or its definition. */
  public Axis axis(String name) {
    Map<String, Axis> found = new LinkedHashMap<>();
    settings.periods().stream()
        .filter(axis -> axis.name().equals(name))
        .forEach(axis -> found.put(Setting.PERIOD.toString(), axis));
    for (List<Table> tables : List.of(sampleTables, hillTables, opesTables)) {
      tables.stream()
          .filter(table -> table.axis(name).periodic())
          .forEach(table -> found.put(table.file().toString(), table.axis(name)));
    }
    Axis first = found.values().stream().findFirst().orElse(Axis.open(name));
    if (!found.values().stream().allMatch(first::samePeriod)) {
      throw new InputException(
          name
              + " has different periods in "
              + Words.list(found.keySet())
              + "; give only files of one system");
    }
    return first.periodic()
        ? first
        : descriptions.inputs().stream()
            .flatMap(input -> input.labelled(name).stream())
            .flatMap(action -> action.period().stream())
            .findFirst()
            .orElse(first);
  }

  /**
   * Reads the trajectories. Without a COLVAR, they are the centres of the hills or kernels.
   *
   * @param needed columns to load besides the CVs and the biases
   */
  public List<Walker> walkers(Predicate<String> needed) {
    Set<String> named = new HashSet<>(settings.cvs());
    named.addAll(biasedCvs());
    boolean all = biasedCvs().isEmpty();
    descriptions
        .inputs()
        .forEach(input -> input.biases().forEach(action -> named.addAll(action.list("ARG"))));
    Predicate<String> wanted =
        name ->
            all
                || named.contains(name)
                || needed.test(name)
                || name.equals(settings.logWeight())
                || name.matches(".*[._](r?bias|rct)|logweight");
    sampleTables.clear();
    reader
        .samples(sampleFiles, wanted)
        .forEach(table -> sampleTables.add(ServedTable.weighted(table, notes)));
    if (settings.columns().isEmpty()) {
      reader.warnOfIdleHints();
    } else {
      sampleTables.add(
          Columns.read(settings.columns(), wanted, settings.hints(), conditions.units(), notes));
    }
    List<Table> tables = Trajectories.distinct(sampleTables, notes);
    HillsLinks links = new HillsLinks(replayable(), descriptions::input, conditions.kt(), notes);
    if (!tables.isEmpty() && !lacksBias(tables)) {
      return links.ofTables(tables, this::logWeightColumn);
    }
    List<Walker> walkers = new ArrayList<>(links.ofCentres(settings.logWeight()));
    kernelTables().forEach(table -> walkers.add(walker(table, List.of(), "logweight")));
    if (walkers.isEmpty()) {
      throw new InputException(
          "an OPES state or the hills of partitioned families hold no samples; add the run's"
              + " COLVAR");
    }
    notes.remark(
        "The samples are the centres of the "
            + (hillTables.isEmpty() ? "OPES kernels." : "hills."));
    return walkers;
  }

  /** The files of a PBMETAD with partitioned families do not say which CV each hill is on. */
  private List<BiasHistory> replayable() {
    List<BiasHistory> usable = new ArrayList<>();
    for (BiasHistory history : histories()) {
      Path file = history.hills().file();
      if (file.toString().matches(".*\\.PF\\d+(\\.\\w+)*")
          || descriptions.input(file).stream()
              .flatMap(input -> input.named("PBMETAD").stream())
              .anyMatch(action -> action.value("PF0") != null)) {
        notes.remark(
            file + " holds a partitioned family, whose bias cannot be rebuilt from its hills.");
      } else {
        usable.add(history);
      }
    }
    return usable;
  }

  private List<Table> kernelTables() {
    return opesTables.stream()
        .filter(table -> !OpesState.isState(table) && table.hasAll(List.of("logweight")))
        .toList();
  }

  /** Whether the tables can neither show the bias nor have it rebuilt, while the hills can. */
  private boolean lacksBias(List<Table> tables) {
    boolean printed =
        tables.stream().anyMatch(table -> !BiasColumns.labels(table.fields()).isEmpty());
    boolean lacking =
        hillTables.isEmpty()
            ? !kernelTables().isEmpty()
            : histories().size() == 1
                && tables.stream().noneMatch(table -> table.hasAll(biasedCvs()));
    if (printed || !lacking || settings.logWeight() != null) {
      return false;
    }
    notes.warn(
        tables.get(0).file()
            + " has no bias column, and its bias cannot be rebuilt, so it is left out.");
    return true;
  }

  private @Nullable String logWeightColumn(Table table) {
    if (settings.logWeight() != null
        || !BiasColumns.labels(table.fields()).isEmpty()
        || !hillTables.isEmpty()) {
      return settings.logWeight();
    }
    if (table.hasAll(List.of("logweight"))) {
      notes.remark(table.file() + ": its column logweight is taken as ready-made log weights.");
      return "logweight";
    }
    return null;
  }

  private Walker walker(Table table, List<Timeline> timelines, @Nullable String logWeight) {
    return new Walker(table, descriptions.input(table.file()).orElse(null), timelines, logWeight);
  }
}
