package org.optbias.internal.kinetics;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.optbias.Measurement;
import org.optbias.internal.fes.BasinList;
import org.optbias.internal.fes.Surface;
import org.optbias.internal.fit.EstimatedModel;
import org.optbias.internal.fit.EstimatedProblem;
import org.optbias.internal.fit.MissedMotion;
import org.optbias.internal.model.Lattice;
import org.optbias.internal.model.Model;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Threads;

/**
 * Finds the mechanism in a model.
 *
 * <p>Each transition has its own doubts. Those of the chosen pair, and those between the lowest
 * basin and each other one that holds a notable share of the probability, make the whole result
 * doubtful. A basin far up, which a converged run rarely visits, does not.
 */
public final class KineticsAnalysis {

  private final EstimatedModel estimate;
  private final Model model;
  private final Progress progress;
  private final Notes notes;
  private final List<BasinList.Well> wells;
  private final double[] errors;
  private final BasinCores basins;
  private final Uncertainty uncertainty;

  private KineticsAnalysis(EstimatedModel estimate, Progress progress) {
    this.estimate = estimate;
    this.progress = progress;
    model = estimate.model();
    notes = new Notes(estimate.caveats());
    double[] energyErrors = estimate.energyErrors();
    errors = Fields.scaled(energyErrors, 1 / model.kt());
    EstimatedProblem.Evidence evidence = estimate.evidence();
    wells =
        BasinList.of(
            Surface.of(model.landscape(), model.kt(), energyErrors, model.grid()),
            evidence == null ? new double[0] : evidence.counts(),
            model.kt());
    basins = new BasinCores(model, wells);
    uncertainty = new Uncertainty(estimate, basins);
  }

  /** The mechanism in a model, with the committor of one pair of basins. */
  public static KineticsResult of(EstimatedModel estimate, PairChoice choice, Progress progress) {
    progress.stage("finding the basins", 0.75);
    return new KineticsAnalysis(estimate, progress).result(choice);
  }

  private KineticsResult result(PairChoice choice) {
    estimate.checkResolution(notes);
    // A wrong choice is refused before the long part.
    choice.among(basins, (from, to) -> 0);
    progress.stage("solving for the passage times", 0.87);
    Transitions transitions = new Transitions(estimate, basins, uncertainty, progress);
    int[] pair = choice.among(basins, transitions::slowness);
    IntStream.range(0, pair.length).forEach(k -> transitions.addRange(pair[k], pair[1 - k]));
    progress.stage("finding the paths", 0.97);
    Supplier<List<KineticsResult.Relaxation>> relaxations =
        Threads.ahead(() -> Relaxations.of(basins, uncertainty, estimate.evidence() != null));
    double[] committor = pair.length == 0 ? new double[0] : basins.committor(pair[0], pair[1]);
    List<KineticsResult.Route> routes =
        pair.length == 0 ? List.of() : routes(transitions, pair, committor);
    double[] populations = basins.populations();
    judge(transitions, pair);
    return new KineticsResult(
        estimate,
        Fields.scaled(errors, model.kt()),
        IntStream.range(0, basins.size())
            .mapToObj(
                k ->
                    new KineticsResult.Basin(
                        wells.get(k),
                        new Measurement(
                            populations[k], uncertainty.ofPopulation(k, populations[k])),
                        basins.membership(k)))
            .toList(),
        transitions.all(),
        relaxations.get(),
        routes,
        pair.length == 0 ? committor : onGrid(basins.generator(pair[0]).lattice(), committor),
        notes.caveats());
  }

  private static double[] onGrid(Lattice lattice, double[] values) {
    return Fields.of(
        lattice.grid().size(),
        node -> lattice.stateOf(node) < 0 ? Double.NaN : values[lattice.stateOf(node)]);
  }

  private List<KineticsResult.Route> routes(
      Transitions transitions, int[] pair, double[] committor) {
    Routes finder = new Routes(model, basins, uncertainty, errors);
    List<KineticsResult.Route> routes = new ArrayList<>();
    routes.add(finder.between(pair[0], pair[1], transitions.saddle(pair[0], pair[1]), committor));
    int count = Math.min(basins.size(), Limits.BASINS_WITH_PATHS);
    for (int from = 0; from < count; from++) {
      progress.report("finding the paths", (from + 1.0) / count);
      for (int to = from + 1; to < count; to++) {
        if (basins.joined(from, to) && !Set.of(from, to).equals(Set.of(pair[0], pair[1]))) {
          routes.add(
              finder.between(from, to, transitions.saddle(from, to), basins.committor(from, to)));
        }
      }
    }
    return List.copyOf(routes);
  }

  /** Doubts the whole where a transition that matters is doubtful, with one reason for each. */
  private void judge(Transitions transitions, int[] pair) {
    List<int[]> pairs = new ArrayList<>(pair.length == 0 ? List.of() : List.of(pair));
    IntStream.range(1, basins.size())
        .filter(k -> basins.matters(k) || pair.length == 0)
        .forEach(k -> pairs.add(new int[] {0, k}));
    for (int[] two : pairs) {
      Notes own = new Notes();
      transitions.samplingDoubts(two[0], two[1]).forEach(own::doubt);
      transitions.samplingDoubts(two[1], two[0]).forEach(own::doubt);
      uncertainty.checkBalance(two[0], two[1], own);
      own.doubts().stream().findFirst().ifPresent(notes::doubt);
    }
    if (pair.length > 0) {
      MissedMotion.check(
          requireNonNull(transitions.get(pair[0], pair[1]).range()), estimate.evidence(), notes);
    }
    if (basins.size() == 1) {
      notes.warn(
          "The free energy has one basin in these CVs, so there are no transitions. If you expect"
              + " another, "
              + (estimate.evidence() == null
                  ? "check the temperature and " + Setting.RANGE
                  : "run longer, or choose other CVs with " + Setting.CV)
              + ".");
    }
    if (basins.size() == Limits.BASINS) {
      notes.warn(
          "At most "
              + Limits.BASINS
              + " basins are listed, the lowest. The times count any others, and the populations"
              + " share them out.");
    }
  }
}
