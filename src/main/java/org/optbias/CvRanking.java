package org.optbias;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.optbias.internal.candidates.Ranking;
import org.optbias.internal.command.cvs.CvsJob;

/** The printed columns that a model leaves out, ranked. It writes a folder with a report. */
public final class CvRanking extends Result {
  private final List<Candidate> candidates;

  /**
   * One column.
   *
   * @param name its name
   * @param ratio the model's passage time with it over the time without
   * @param helps whether that is notably above 1, and beyond its error
   */
  public record Candidate(String name, Measurement ratio, boolean helps) {}

  CvRanking(Supplier<Map<String, String>> checksums, Ranking ranking) {
    super(CvsJob.outcome(ranking, checksums));
    candidates =
        ranking.candidates().stream()
            .map(own -> new Candidate(own.name(), own.ratio(), own.helps()))
            .toList();
  }

  /** The columns, the most useful first. */
  public List<Candidate> candidates() {
    return candidates;
  }
}
