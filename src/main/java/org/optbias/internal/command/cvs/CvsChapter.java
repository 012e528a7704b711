package org.optbias.internal.command.cvs;

import java.util.List;
import java.util.Map;
import org.optbias.internal.candidates.Ranking;
import org.optbias.internal.fit.Transits;
import org.optbias.internal.grid.Units;
import org.optbias.internal.plot.Figure;
import org.optbias.internal.plot.Plot;
import org.optbias.internal.plot.Scale;
import org.optbias.internal.plot.Sheet;
import org.optbias.internal.report.Chapter;
import org.optbias.internal.support.Words;

/** The page of a ranking of columns. */
final class CvsChapter {
  /** A figure with more rows no longer fits on a slide; the table has them all. */
  private static final int DRAWN = 12;

  private CvsChapter() {}

  static Chapter of(Ranking ranking, String conclusion, Map<String, String> checksums) {
    Units units = ranking.estimate().problem().model().units();
    List<Ranking.Candidate> all = ranking.candidates();
    List<Plot.Interval> rows =
        all.stream()
            .limit(DRAWN)
            .map(
                own ->
                    new Plot.Interval(
                        own.name(),
                        own.ratio().value(),
                        own.ratio().value() - 2 * own.ratio().error(),
                        own.ratio().value() + 2 * own.ratio().error()))
            .toList();
    Plot plot =
        Plot.intervals(Scale.of("passage time with the column / without", ""), rows)
            .upright("no change", 1);
    Transits transits = ranking.range().transits();
    if (transits != null && transits.fails()) {
      plot = plot.upright("transits", transits.ratio());
    }
    Figure figure =
        plot.figure(
            "What each column adds",
            "A column that matters lengthens the model's time. Bars are two standard errors."
                + (transits != null && transits.fails()
                    ? " The line marked transits is how much slower than its model the run was."
                    : ""));
    Chapter chapter =
        new Chapter(
                "cvs",
                "The missing CV",
                List.of(conclusion),
                ranking.caveats().warnings(),
                all.isEmpty() ? List.of() : List.of(figure),
                checksums)
            .number(
                "Passage time in the model",
                units.describeTime(ranking.time().value(), ranking.time().error()))
            .number("In the real system", ranking.range().describe(units));
    for (Ranking.Candidate best : all.stream().filter(Ranking.Candidate::helps).limit(1).toList()) {
      chapter =
          chapter.number(
              "Factor with " + best.name(),
              Words.plusMinus(best.ratio().value(), best.ratio().error()));
    }
    return all.isEmpty() ? chapter : chapter.table("Every column that was tried", table(all));
  }

  private static Sheet table(List<Ranking.Candidate> all) {
    Sheet sheet = new Sheet("column", "ratio", "error", "helps");
    all.forEach(
        own ->
            sheet.add(
                own.name(), own.ratio().value(), own.ratio().error(), own.helps() ? "yes" : "no"));
    return sheet;
  }
}
