package org.optbias.internal.passage;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.optbias.internal.control.Control;
import org.optbias.internal.control.Problem;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.numerics.Fields;

/**
 * The passage time to ask of a fit, so that real runs take a wanted time.
 *
 * @param wanted the real mean passage time that is wanted
 * @param asked what to ask for; NaN if no bias on the model has that time
 */
public record Correction(double wanted, double asked) {
  /**
   * What an ensemble shows: the logarithms of an export's real time, and of that over the time
   * asked.
   */
  private record Seen(double time, double ratio) {}

  /**
   * The ratio of the real time to the one asked changes with the bias's strength, so it is
   * interpolated between the ensembles, and is the nearest one's beyond them. Empty if no ensemble
   * has a bias and a clock factor.
   */
  static Optional<Correction> of(ModelFile fit, List<RealEnsemble> ensembles, double wanted) {
    List<RealEnsemble> usable =
        ensembles.stream().filter(one -> one.grid() != null && one.clock().factor() > 0).toList();
    if (usable.isEmpty() || !(wanted > 0)) {
      return Optional.empty();
    }
    Problem problem = fit.problem(fit.model());
    StartBasin basin = StartBasin.of(problem);
    List<Seen> seen =
        usable.stream()
            .map(one -> seen(one, basin))
            .sorted(Comparator.comparingDouble(Seen::time))
            .toList();
    double time = Math.log(wanted);
    Seen below =
        seen.stream()
            .filter(one -> one.time <= time)
            .reduce((first, second) -> second)
            .orElse(seen.get(0));
    Seen above = seen.stream().filter(one -> one.time > time).findFirst().orElse(below);
    double share = above.time > below.time ? (time - below.time) / (above.time - below.time) : 0;
    double asked = Math.exp(time - below.ratio - share * (above.ratio - below.ratio));
    boolean possible =
        asked < problem.passageTimes().at(fit.start())
            && (asked
                    >= Fields.min(
                        usable.stream().mapToDouble(one -> one.model().passage().time()).toArray())
                || asked >= Control.of(problem, problem.largestSigma()).passage().time());
    return Optional.of(new Correction(wanted, possible ? asked : Double.NaN));
  }

  private static Seen seen(RealEnsemble ensemble, StartBasin basin) {
    double real = ensemble.clock().factor() * basin.meanOf(ensemble.model());
    return new Seen(Math.log(real), Math.log(real / ensemble.model().passage().time()));
  }
}
