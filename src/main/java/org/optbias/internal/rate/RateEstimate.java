package org.optbias.internal.rate;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.flood.FloodingLadder;
import org.optbias.internal.grid.Units;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/**
 * The mean passage time without a bias, in the runs' units.
 *
 * @param time the estimate; an upper bound if the method says so
 * @param low the lower end of its 95% interval, systematic error included
 * @param high the upper end
 * @param method how it was found
 * @param ensembles the ensembles that it rests on, the strongest first
 * @param curve the fit of the rescaled time against the acceleration
 * @param next what to run next; null if the ensembles have settled
 */
public record RateEstimate(
    double time,
    double low,
    double high,
    Method method,
    List<RescaledEnsemble> ensembles,
    Extrapolation curve,
    @Nullable Next next) {
  /** How the time was found. */
  public enum Method {
    /** From runs without a bias alone. */
    DIRECT,
    /** From one strength of the bias. The low end is then the biased passage time. */
    UPPER_BOUND,
    /** From several that agree. */
    POOLED,
    /** From several that do not. */
    EXTRAPOLATED
  }

  /**
   * The ensemble that would test the estimate best.
   *
   * @param slowdown how many times less it accelerates than the gentlest so far
   * @param unbiased whether that leaves so little that it should have no bias
   * @param modelTime the passage time to tune its bias to; NaN if the gentlest one's is not known
   * @param runs its number of runs
   * @param cost the time of all those runs together
   */
  public record Next(double slowdown, boolean unbiased, double modelTime, int runs, double cost) {}

  /** Accelerations within this factor count as one strength, and one below it as no gain. */
  private static final double DISTINCT = 2;

  /** An acceleration below this changes no figure that is printed. */
  private static final double NO_ACCELERATION = 1.001;

  /**
   * A ladder has settled if its gentlest rung is too long by less than this factor: twice the error
   * of 100 runs.
   */
  private static final double SETTLED = 1.2;

  /** A growing bias may end further off, since its early stages are gentler than its mean. */
  private static final double SETTLED_GROWING = 2;

  /** Below this many arrivals, a mean is too far from normal for its error bar. */
  private static final int FEW_ARRIVALS = 10;

  /**
   * The estimate from ensembles of one system. The notes get the reasons to doubt it.
   *
   * @throws InputException if no run arrived
   */
  public static RateEstimate of(List<RescaledEnsemble> all, Units units, Notes notes) {
    List<RescaledEnsemble> used = usable(all, notes);
    List<RatePoint> points = used.stream().flatMap(ensemble -> ensemble.points().stream()).toList();
    DoubleSummaryStatistics accelerations =
        points.stream().mapToDouble(RatePoint::acceleration).summaryStatistics();
    Extrapolation curve = new Extrapolation(points, points.size() > used.size());
    RescaledEnsemble gentlest = used.get(used.size() - 1);
    if (!curve.fits()) {
      notes.doubt(
          "The rescaled times do not fall steadily as the bias gets gentler, so the interval is"
              + " widened to their scatter. Check that all runs share their system, temperature,"
              + " start and target.");
    }
    RateEstimate estimate;
    if (accelerations.getMax() < NO_ACCELERATION) {
      estimate =
          new RateEstimate(
              curve.time(), curve.low(), curve.high(), Method.DIRECT, used, curve, null);
    } else if (gentlest.type() == BiasType.SLOPING) {
      estimate = upperBound(used, gentlest.points(), curve);
      notes.doubt(
          sloping(used)
              + ", so the runs give only an upper bound. Run the biases that 'optbias flood'"
              + " writes.");
    } else if (accelerations.getMax() < DISTINCT * accelerations.getMin()
        && accelerations.getMin() >= NO_ACCELERATION) {
      estimate = upperBound(used, points, curve);
      notes.doubt(
          "One strength of the bias gives only an upper bound, "
              + units.describeTime(estimate.time)
              + ", and exponential waiting times do not make it more than that. "
              + estimate.advice(units));
    } else {
      double excess = curve.excess(gentlest.acceleration());
      boolean settled = excess < (gentlest.points().size() > 1 ? SETTLED_GROWING : SETTLED);
      estimate =
          new RateEstimate(
              curve.time(),
              curve.low(),
              curve.high(),
              curve.agree() ? Method.POOLED : Method.EXTRAPOLATED,
              used,
              curve,
              settled ? null : next(gentlest, acceleration -> curve.excess(acceleration) / excess));
      if (!settled) {
        notes.doubt(
            "The rescaled times have not settled: "
                + (curve.agree()
                    ? "they agree, but so loosely that they may go on falling toward no bias, and"
                        + " so the interval reaches down to "
                        + units.describeTime(estimate.low)
                        + ". "
                    : "that of the gentlest bias is still about "
                        + Words.number(excess, 2)
                        + " times too long, so the result rests on an extrapolation. ")
                + estimate.advice(units));
      }
    }
    return estimate;
  }

  private static List<RescaledEnsemble> usable(List<RescaledEnsemble> all, Notes notes) {
    List<RescaledEnsemble> used = new ArrayList<>(all);
    used.removeIf(ensemble -> ensemble.biased().arrivals() == 0);
    if (used.isEmpty()) {
      throw new InputException(
          "no run arrived, so there is no rate; run longer or under a stronger bias, and check the "
              + Setting.TARGET);
    }
    if (used.stream().anyMatch(ensemble -> ensemble.type() != BiasType.SLOPING)) {
      used.removeIf(ensemble -> ensemble.type() == BiasType.SLOPING);
    }
    for (RescaledEnsemble ensemble : all) {
      int arrivals = ensemble.biased().arrivals();
      if (arrivals == 0) {
        notes.warn("No run of " + ensemble.name() + " arrived, so it is left out. Run it longer.");
      } else if (ensemble.type() == BiasType.SLOPING) {
        if (!used.contains(ensemble)) {
          notes.warn(
              sloping(List.of(ensemble)) + ", so its runs cannot give a rate and are left out.");
        }
      } else if (arrivals < FEW_ARRIVALS) {
        notes.doubt(
            ensemble.name()
                + " has only "
                + Words.count(arrivals, "arrival")
                + ", so the interval is rough. Add runs.");
      } else if (ensemble.points().size() == 1 && ensemble.rescaled().hasSlowTail()) {
        notes.doubt(
            "The last arrivals of "
                + ensemble.name()
                + " came much more slowly than the first, so the runs that ended without arriving"
                + " may be in a trap, and the time may be far too short. Let them go on until they"
                + " arrive.");
      } else if (2 * arrivals < ensemble.biased().count()) {
        notes.warn(
            "Most runs of "
                + ensemble.name()
                + " ended without arriving, so its time rests on the assumption that they would"
                + " have gone on arriving at the same rate.");
      }
    }
    used.sort(Comparator.comparingDouble(ensemble -> -ensemble.acceleration()));
    return List.copyOf(used);
  }

  private static String sloping(List<RescaledEnsemble> ensembles) {
    return "The bias of "
        + Words.list(ensembles.stream().map(RescaledEnsemble::name).toList())
        + " is not level across the transition region";
  }

  /**
   * A bias that is nowhere negative only shortens passages, and their rescaling only overshoots.
   */
  private static RateEstimate upperBound(
      List<RescaledEnsemble> used, List<RatePoint> pooled, Extrapolation curve) {
    RescaledEnsemble gentlest = used.get(used.size() - 1);

    double[] weights =
        pooled.stream().mapToDouble(point -> Math.pow(point.relativeError(), -2)).toArray();
    double time =
        Math.exp(
            Fields.dot(
                    weights, pooled.stream().mapToDouble(point -> Math.log(point.time())).toArray())
                / Fields.sum(weights));
    double margin = Math.exp(Extrapolation.Z / Math.sqrt(Fields.sum(weights)));
    double biased =
        Math.min(time, gentlest.biased().mean())
            / Math.exp(Extrapolation.Z / Math.sqrt(gentlest.biased().arrivals()));
    return new RateEstimate(
        time,
        biased,
        time * margin,
        Method.UPPER_BOUND,
        used,
        curve,
        next(gentlest, acceleration -> 1));
  }

  /** The next ensemble, given its rescaled time as a share of the gentlest one's. */
  private static Next next(RescaledEnsemble gentlest, DoubleUnaryOperator share) {
    boolean unbiased = gentlest.acceleration() / FloodingLadder.SPACING < DISTINCT;
    double slowdown = unbiased ? gentlest.acceleration() : FloodingLadder.SPACING;
    int runs = Math.max(gentlest.runs().size(), FEW_ARRIVALS);
    double passage =
        gentlest.biased().mean()
            * slowdown
            * share.applyAsDouble(gentlest.acceleration() / slowdown);
    return new Next(slowdown, unbiased, gentlest.modelTime() * slowdown, runs, runs * passage);
  }

  /** The rate: one over the time. */
  public double rate() {
    return 1 / time;
  }

  private String advice(Units units) {
    Next step = requireNonNull(next);
    RescaledEnsemble gentlest = ensembles.get(ensembles.size() - 1);
    String times = Words.number(step.slowdown) + " times";
    String what =
        step.unbiased
            ? "without a bias"
            : switch (gentlest.type()) {
              case METADYNAMICS -> "with a PACE that is " + times + " longer";
              case OPES ->
                  "with a BARRIER that is "
                      + Words.number(Math.log(step.slowdown), 2)
                      + " kT lower";
              case FLOODING ->
                  step.modelTime > 0
                      ? "on the rung that 'optbias flood' writes for "
                          + Setting.PASSAGE_TIMES.with(Words.number(step.modelTime, 2))
                      : "on a rung whose passage time is " + times + " the gentlest one's";

              default -> "under a bias that accelerates " + times + " less";
            };
    return "Add "
        + step.runs
        + " runs "
        + what
        + ", which will take about "
        + units.describeTime(Double.parseDouble(Words.number(step.cost, 2)))
        + " of MD.";
  }
}
