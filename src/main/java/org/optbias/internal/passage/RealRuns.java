package org.optbias.internal.passage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.read.FileKind;
import org.optbias.internal.read.SampleTables;
import org.optbias.internal.read.ServedHeader;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Table;
import org.optbias.internal.table.TableHints;

/** Reads the COLVAR files of real runs, and groups their passages by the bias that they felt. */
public final class RealRuns {
  /** No CV that is computed stays exactly 0 for this many rows. */
  private static final int FROZEN_ROWS = 10;

  private final ModelFile fit;
  private final Notes notes;
  private final List<String> cvs;

  private final List<Path> begunInside = new ArrayList<>();

  private RealRuns(ModelFile fit, Notes notes) {
    this.fit = fit;
    this.notes = notes;
    cvs = Axis.names(fit.model().grid().axes());
  }

  /** The ensembles, the gentlest first. Without a way to find their bias, the runs are unbiased. */
  public static List<RealEnsemble> read(
      ModelFile fit, FoundRuns found, @Nullable FeltBias felt, Notes notes, Progress progress) {
    return new RealRuns(fit, notes).ensembles(found, felt, progress);
  }

  private List<RealEnsemble> ensembles(
      FoundRuns found, @Nullable FeltBias felt, Progress progress) {
    check(found);
    List<Path> files = found.tables();
    Map<Optional<BiasGrid>, List<RealPassage>> groups = new LinkedHashMap<>();
    Map<Optional<BiasGrid>, Double> mismatches = new HashMap<>();
    for (int k = 0; k < files.size(); k++) {
      progress.report("reading runs", (double) k / files.size());
      Table table = table(files.get(k));
      List<RealPassage> passages = passages(table);
      if (!passages.isEmpty()) {
        Optional<FeltBias.Choice> choice =
            Optional.ofNullable(felt).flatMap(finder -> finder.of(table));
        Optional<BiasGrid> grid = choice.map(FeltBias.Choice::grid);
        groups.computeIfAbsent(grid, key -> new ArrayList<>()).addAll(passages);
        mismatches.merge(grid, choice.map(FeltBias.Choice::mismatch).orElse(0.0), Math::max);
      }
    }
    if (groups.isEmpty()) {
      throw new InputException(
          "every run starts in the target "
              + Words.quote(fit.target().text())
              + ", so there is no passage; start the runs outside it");
    }
    if (!begunInside.isEmpty()) {
      notes.warn(
          "These runs start in the target and are left out: " + Words.list(begunInside) + ".");
    }
    return groups.entrySet().stream()
        .map(
            group ->
                RealEnsemble.of(
                    fit,
                    group.getKey().orElse(null),
                    RealPassage.withoutRepeats(group.getValue(), notes),
                    mismatches.getOrDefault(group.getKey(), 0.0),
                    notes))
        .sorted(Comparator.comparingDouble(ensemble -> -ensemble.meanPrediction()))
        .toList();
  }

  private void check(FoundRuns found) {
    List<Path> hills = found.files().of(FileKind.HILLS);
    if (!hills.isEmpty()) {
      throw new InputException(
          hills.get(0)
              + ": belongs to metadynamics, and passages need a fixed bias; give runs under the"
              + " fitted bias");
    }
    found.checkTemperature(fit.model().kt(), fit.model().units());
  }

  private Table table(Path file) {
    Table table =
        SampleTables.read(
            file,
            name -> cvs.contains(name) || name.endsWith(".bias"),
            TableHints.NONE,
            fit.model().units(),
            notes,
            Progress.NONE);
    if (!table.timed() || !table.hasAll(cvs)) {
      throw new InputException(
          file
              + ": needs the columns time, "
              + Words.list(cvs)
              + ", but has "
              + Words.list(table.fields())
              + "; print them all");
    }
    if (ServedHeader.matches(table.fields())) {
      throw new InputException(
          file
              + ": is a server's table, in which the bias changes at every arrival; its passages"
              + " and its rate are in passages.dat and summary.json beside it");
    }
    for (Axis axis : fit.model().grid().axes()) {
      Axis own = table.axis(axis.name());
      if (own.periodic() && !own.samePeriod(axis)) {
        throw new InputException(
            file
                + ": has "
                + own.describe()
                + ", but the model has "
                + axis.describe()
                + "; give runs on the model's CVs");
      }
    }
    return table;
  }

  private List<RealPassage> passages(Table table) {
    List<RealRun> runs = RealRun.in(table);
    if (runs.size() > 1) {
      notes.warn(
          table.file()
              + " goes back to its first time, and is read as "
              + runs.size()
              + " separate runs.");
    }
    for (String cv : cvs) {
      if (table.rows() >= FROZEN_ROWS
          && Arrays.stream(runs.get(0).column(cv)).allMatch(value -> value == 0)) {
        notes.doubt(
            "In some runs "
                + cv
                + " is 0 in every row, so the engine did not compute it. The PLUMED interface that"
                + " is built into GROMACS passes no ENERGY; use one with PLUMED's patch.");
      }
    }
    List<RealPassage> passages =
        new ArrayList<>(runs.stream().map(run -> RealPassage.of(run, cvs, fit.target())).toList());
    if (passages.removeIf(passage -> passage.rows() == 1 && !passage.censored())) {
      begunInside.add(table.file());
    }
    return passages;
  }
}
