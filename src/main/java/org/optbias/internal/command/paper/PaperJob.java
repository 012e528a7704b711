package org.optbias.internal.command.paper;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.optbias.InputException;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.reweight.RunSettings;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Threads;
import org.optbias.internal.support.Words;

/** Runs the paper's studies. */
public final class PaperJob {
  private static final String ALANINE = "alanine";

  private PaperJob() {}

  /**
   * Runs the named studies, or all if none is named.
   *
   * @param runs the runs of alanine dipeptide in water, under {@code metadynamics} and {@code
   *     unbiased}
   */
  public static Outcome run(
      List<String> names,
      boolean quick,
      long seed,
      Map<String, RunSettings> runs,
      Progress progress) {
    Map<String, Consumer<Notebook>> studies = new LinkedHashMap<>();
    studies.put("example", PotentialStudies::example);
    studies.put("cost", CostStudies::cost);
    studies.put("slope", CostStudies::slope);
    studies.put("potentials", PotentialStudies::potentials);
    studies.put("neural", PotentialStudies::neural);
    studies.put("passages", PassageStudy::run);
    studies.put("reweighting", CostStudies::reweighting);
    studies.put(ALANINE, book -> AlanineStudy.run(book, runs));
    if (!studies.keySet().containsAll(names)) {
      throw new InputException(
          "unknown study among "
              + Words.list(names)
              + "; choose from "
              + Words.list(studies.keySet()));
    }
    if (!names.isEmpty()) {
      studies.keySet().retainAll(names);
    }
    Notes notes = new Notes();
    if (studies.containsKey(ALANINE) && runs.isEmpty()) {
      String cause =
          "study needs a run of alanine dipeptide in water with DUMPPROJECTIONS; give it with "
              + Setting.METADYNAMICS;
      if (!names.isEmpty()) {
        throw new InputException("the alanine " + cause);
      }
      studies.remove(ALANINE);
      notes.warn("Alanine dipeptide is left out: that " + cause + ".");
    } else if (studies.containsKey(ALANINE) && !runs.containsKey("unbiased")) {
      notes.warn(
          "The comparison with unbiased dynamics is left out, since the paper's 500 ns run is not"
              + " available; give such a run with "
              + Setting.UNBIASED
              + ".");
    }
    Notebook book = new Notebook(quick, seed, notes);
    Summary summary =
        new Summary()
            .line(
                quick
                    ? "The paper's studies, with fewer samples and draws (" + Setting.QUICK + ")"
                    : "The paper's studies");
    int done = 0;
    for (Map.Entry<String, Consumer<Notebook>> study : studies.entrySet()) {
      progress.report(study.getKey(), (double) done++ / studies.size());
      Threads.stopIfCancelled();
      int before = book.files().size();
      study.getValue().accept(book);
      summary.row(
          study.getKey(),
          Words.list(
              book.files().keySet().stream()
                  .skip(before)
                  .filter(file -> file.endsWith(".csv"))
                  .toList()));
    }
    summary
        .put("studies", studies.keySet())
        .put("quick", quick)
        .put("files", book.files().keySet());
    return Outcome.withoutVerdict(
        summary,
        notes,
        (folder, force) -> {
          ModelFile.checkApart(folder);
          Outputs outputs = new Outputs();
          book.files().forEach((name, content) -> outputs.add(folder.resolve(name), content));
          outputs.writeFolder(folder, force);
        });
  }
}
