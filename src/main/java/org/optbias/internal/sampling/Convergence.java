package org.optbias.internal.sampling;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.optbias.Measurement;
import org.optbias.internal.model.Bootstrap;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/** Gives the results of a landscape their errors, and doubts those that its run cannot carry. */
public final class Convergence {
  /** An error above this many kT leaves a ratio unknown within a factor of 3 at two errors. */
  public static final double ROUGH = 0.6;

  /** A drift of less, in kT, changes no conclusion. */
  private static final double NOTABLE_DRIFT = 0.2;

  /** One block in 32 must not hold more than this share of a state's weight. */
  private static final double MOST_LEVERAGE = 0.4;

  /** Estimators share their samples, so chance rarely puts them this many errors apart. */
  private static final double APART = 2;

  /** A gap of less between them, in kT, changes no conclusion. */
  private static final double NOTABLY_APART = 0.25;

  private final List<Equilibrium.Check> checks;
  private final Landscape landscape;
  private final Bootstrap bootstrap;
  private final Exchanges exchanges;
  private final List<double[]> ratios;

  /** Prepares the checks of a landscape that was fitted to these weights. */
  public Convergence(Equilibrium equilibrium, Landscape landscape) {
    this.landscape = landscape;
    checks = equilibrium.checks();
    bootstrap = new Bootstrap(equilibrium.weights().samples(), landscape);
    exchanges = Exchanges.of(equilibrium.weights(), landscape);
    ratios = checks.stream().map(check -> bootstrap.ratio(check.samples())).toList();
  }

  public Bootstrap bootstrap() {
    return bootstrap;
  }

  public Exchanges exchanges() {
    return exchanges;
  }

  /** Doubts the differences between the wells that matter, where the run cannot carry them. */
  public void checkWells(Notes notes) {
    exchanges.wells().forEach(pair -> difference(pair, notes));
  }

  /** The free energy of the second region less that of the first, in kT. Neither may be empty. */
  public Measurement difference(Exchanges.Pair pair, Notes notes) {
    double[] mass = landscape.probabilities();
    double first = Fields.dot(mass, pair.first());
    double second = Fields.dot(mass, pair.second());
    return new Measurement(
        Math.log(first / second),
        error(
            "free-energy difference between " + pair.name(),
            Fields.of(
                mass.length, i -> mass[i] * (pair.first()[i] / first - pair.second()[i] / second)),
            exchanges.check(pair, notes),
            notes));
  }

  /**
   * The error of the logarithm of a result, with doubts if it drifts, rests on few blocks or
   * depends on the estimator.
   *
   * @param sensitivity the derivative of that logarithm by the log density at each node
   * @param least an error that it cannot be below
   */
  public double error(String name, double[] sensitivity, double least, Notes notes) {
    Bootstrap.Spread spread = bootstrap.spread(sensitivity);
    double error = Math.max(spread.error(), least);
    if (Math.abs(spread.drift()) > NOTABLE_DRIFT) {
      notes.doubt(
          "The "
              + name
              + " still drifts: it changes by about "
              + Words.number(Math.abs(spread.drift()), 2)
              + " kT between the halves of the run. Its error bar is then too small. Run longer, or"
              + " raise "
              + Setting.SKIP
              + ".");
    }
    if (spread.leverage() > MOST_LEVERAGE) {
      notes.doubt(
          "The "
              + name
              + " rests on one stretch of the run: "
              + Words.percent(spread.leverage())
              + " of a state's weight lies in one of "
              + Bootstrap.BLOCKS
              + " blocks of time. Run longer, or check the weights in that stretch.");
    } else if (error > ROUGH) {
      notes.doubt(
          "The "
              + name
              + " rests on a few stretches of the run, and is uncertain by "
              + Words.number(error, 2)
              + " kT. Run longer.");
    }
    compare(name, sensitivity, error, notes);
    return error;
  }

  /** A result stands if any other estimator bears it out. */
  private void compare(String name, double[] sensitivity, double error, Notes notes) {
    double[] gaps =
        ratios.stream()
            .mapToDouble(ratio -> Math.abs(Bootstrap.change(sensitivity, ratio)))
            .toArray();
    if (gaps.length > 0
        && Arrays.stream(gaps).allMatch(gap -> gap > Math.max(APART * error, NOTABLY_APART))) {
      notes.doubt(
          "The estimators disagree on the "
              + name
              + ": it differs by "
              + IntStream.range(0, gaps.length)
                  .mapToObj(k -> Words.number(gaps[k], 2) + " kT with " + checks.get(k).name())
                  .collect(Collectors.joining(", and by "))
              + ". The hills may be too fast for the system. Run longer, with lower or rarer"
              + " hills.");
    }
  }
}
