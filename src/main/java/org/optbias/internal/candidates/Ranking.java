package org.optbias.internal.candidates;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.optbias.InputException;
import org.optbias.Measurement;
import org.optbias.internal.control.Problem;
import org.optbias.internal.fit.EstimatedModel;
import org.optbias.internal.fit.EstimatedProblem;
import org.optbias.internal.fit.FitSettings;
import org.optbias.internal.fit.MissedMotion;
import org.optbias.internal.fit.Reliability;
import org.optbias.internal.fit.TimeRange;
import org.optbias.internal.fit.Transits;
import org.optbias.internal.model.PassageTimes;
import org.optbias.internal.reweight.RunSettings;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.support.Caveats;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;

/**
 * The printed columns that a model leaves out, by how much each lengthens its passage time.
 *
 * @param estimate the model and its target
 * @param time the model's own passage time
 * @param range where the real one lies, with the run's test of the model
 * @param candidates the columns, the most useful first
 * @param skipped the columns that were not tried, each with the reason
 * @param caveats what the user must be told
 */
public record Ranking(
    EstimatedProblem estimate,
    Measurement time,
    TimeRange range,
    List<Candidate> candidates,
    Map<String, String> skipped,
    Caveats caveats) {
  /** A gain below this is within what the choice of lag does to a time. */
  private static final double NOTABLE = 1.1;

  /** With 50 idle columns, one exceeds this many standard errors in fewer than one run in ten. */
  private static final double ERRORS = 3;

  /** With fewer, most of the functions of a column have no step to fit them. */
  private static final int FEWEST_STEPS = 1000;

  /**
   * One column.
   *
   * @param name its name
   * @param ratio the model's passage time with it over the time without
   */
  public record Candidate(String name, Measurement ratio) {
    /** Whether it lengthens the time notably, and beyond its error. */
    public boolean helps() {
      return ratio.value() > NOTABLE
          && Math.log(ratio.value()) > ERRORS * ratio.error() / ratio.value();
    }
  }

  /** Estimates a run's model, and tries each other column in turn. */
  public static Ranking of(RunSettings run, FitSettings settings) {
    EstimatedProblem estimate =
        EstimatedModel.withAllColumns(run, settings).toward(settings.goal());
    EstimatedProblem.Evidence evidence = requireNonNull(estimate.evidence());
    Notes notes = estimate.notes();
    Problem problem = estimate.problem();
    PassageTimes.From passage = problem.passageTimes().from(problem.start());
    Reliability reliability = new Reliability(estimate);
    reliability.crossings(passage);
    Measurement time =
        new Measurement(passage.time(), reliability.timeError("unbiased passage time", passage));
    Samples samples = evidence.weights().samples();
    Steps steps = Steps.of(samples, problem.lattice(), passage, estimate.diffusion());
    List<String> others = evidence.otherColumns();
    check(others, steps);
    Map<String, String> skipped = new LinkedHashMap<>();
    Screening screening = new Screening(samples, steps);
    others.forEach(
        name -> screening.objection(name).ifPresent(reason -> skipped.put(name, reason)));
    run.progress().stage("trying each column", 0.98);
    AtomicInteger done = new AtomicInteger();
    List<Candidate> tried =
        others.parallelStream()
            .filter(name -> !skipped.containsKey(name))
            .map(
                name -> {
                  run.progress()
                      .report(
                          "trying each column", (double) done.getAndIncrement() / others.size());
                  return new Candidate(
                      name,
                      Lengthening.of(steps, Moves.of(samples, steps, evidence.axes().apply(name))));
                })
            .toList();
    tried.stream()
        .filter(own -> !isKnown(own))
        .forEach(own -> skipped.put(own.name, "too few steps on the way to the target"));
    List<Candidate> candidates =
        tried.stream()
            .filter(Ranking::isKnown)
            .sorted(Comparator.comparingDouble(own -> -own.ratio.value()))
            .toList();
    TimeRange range = estimate.range(passage, time);
    Transits transits = range.transits();
    if (transits != null && transits.fails() && candidates.stream().noneMatch(Candidate::helps)) {
      MissedMotion.tell(
          transits,
          "No printed column helps, though this check fails. Print other variables, such as a"
              + " solvent's coordination or a nearby torsion.",
          notes);
    }
    return new Ranking(
        estimate, time, range, candidates, Collections.unmodifiableMap(skipped), notes.caveats());
  }

  private static boolean isKnown(Candidate candidate) {
    return Double.isFinite(candidate.ratio.value() + candidate.ratio.error());
  }

  private static void check(List<String> others, Steps steps) {
    if (others.size() > Limits.CANDIDATES) {
      throw new InputException(
          "the run prints "
              + others.size()
              + " other columns, and at most "
              + Limits.CANDIDATES
              + " can be ranked; cut its table down");
    }
    if (steps.count() < FEWEST_STEPS) {
      throw new InputException(
          "only "
              + Words.count(steps.count(), "evenly spaced row")
              + " lie outside the target, and ranking columns needs "
              + FEWEST_STEPS
              + "; give a longer run");
    }
  }
}
