package org.optbias.internal.sampling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.optbias.internal.hills.BiasHistory;
import org.optbias.internal.model.Basins;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.reweight.Reweighting;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/** Counts a run's crossings between states, and doubts them if they are few or start late. */
public final class Exchanges {
  /** With fewer, the error of a difference is above 0.4 kT and is itself known only roughly. */
  private static final int FEW_CROSSINGS = 20;

  /** A region's core reaches this many kT above its lowest node. */
  private static final double CORE = 2.5;

  /** A state is found late if this share of the used part goes by first; the bias is as large. */
  private static final double LATE = 0.15;

  /** A dip of this many kT is a state whose exchange with the rest is slow. */
  private static final double DEPTH = 3;

  /** States further up than this many kT hold under a thousandth of the probability. */
  public static final double RELEVANT = 7;

  /** A few stray samples make a dip that is no state. */
  private static final int FEWEST_ROWS = 20;

  /** Summed hills are judged by their second half, so they must know every state by about then. */
  private static final double SETTLING_OF_HILLS = 0.4;

  private final Landscape landscape;
  private final Visits visits;
  private final Kind kind;

  /** What the run's bias asks of its crossings. */
  private enum Kind {
    /** Umbrella windows are not meant to cross; their overlap joins the two sides. */
    WINDOWS,
    STATIC,
    GROWING,
    SUMMED
  }

  /**
   * Two regions.
   *
   * @param name the two, in words
   * @param first the first one's share of each node
   * @param second the second one's
   */
  public record Pair(String name, double[] first, double[] second) {}

  private Exchanges(Landscape landscape, Visits visits, Kind kind) {
    this.landscape = landscape;
    this.visits = visits;
    this.kind = kind;
  }

  /** Those of weighted samples. */
  static Exchanges of(Reweighting weights, Landscape landscape) {
    return new Exchanges(
        landscape,
        Visits.of(weights, landscape.grid()),
        weights.samples().windows().isPresent()
            ? Kind.WINDOWS
            : weights.growth() == null ? Kind.STATIC : Kind.GROWING);
  }

  /** Those of the centres of a bias's hills. */
  public static Exchanges of(BiasHistory history, Landscape landscape) {
    return new Exchanges(landscape, Visits.of(history, landscape.grid()), Kind.SUMMED);
  }

  /** The lowest well with each other one that matters. */
  public List<Pair> wells() {
    List<boolean[]> cores = new ArrayList<>();
    List<String> places = new ArrayList<>();
    for (Basins.Basin well : Basins.of(landscape, DEPTH)) {
      if (landscape.energy()[well.node()] < RELEVANT) {
        boolean[] core = Basins.core(landscape, well, CORE);
        if (visits.rows(core) >= FEWEST_ROWS) {
          cores.add(core);
          places.add(landscape.grid().describe(Basins.bottom(landscape, well.node())));
        }
      }
    }
    IntFunction<double[]> shares =
        k -> Fields.of(cores.get(k).length, node -> cores.get(k)[node] ? 1 : 0);
    return IntStream.range(1, cores.size())
        .mapToObj(
            k ->
                new Pair(
                    "the basins at " + places.get(0) + " and at " + places.get(k),
                    shares.apply(0),
                    shares.apply(k)))
        .toList();
  }

  /** Checks the crossings between two regions, and returns the least error that they allow. */
  public double check(Pair pair, Notes notes) {
    int[] states = states(pair);
    return Arrays.stream(states).anyMatch(state -> state > 1)
        ? 0
        : check(pair.name(), states, visits.crossings(states), notes);
  }

  /** How often the run went from the core of one region to that of the other, or back. */
  public long crossings(Pair pair) {
    return visits.crossings(states(pair));
  }

  /** For each node, 0 or 1 in either core, 2 in both, and otherwise -1. */
  private int[] states(Pair pair) {
    boolean[] first = core(pair.first());
    boolean[] second = core(pair.second());
    return IntStream.range(0, first.length)
        .map(node -> (first[node] ? 1 : 0) + (second[node] ? 2 : 0) - 1)
        .toArray();
  }

  private boolean[] core(double[] shares) {
    double[] energy = landscape.energy();
    double most = Fields.max(shares);
    boolean[] inside =
        Fields.where(energy.length, node -> landscape.sampled()[node] && shares[node] > most / 2);
    double lowest =
        Fields.min(Fields.of(energy.length, node -> inside[node] ? energy[node] : Double.NaN));
    return Fields.where(energy.length, node -> inside[node] && energy[node] < lowest + CORE);
  }

  /**
   * Checks a number of crossings N, and returns the least error of the states' difference in kT.
   * Counting N / 2 rare events each way gives 2 / sqrt(N), and independent samples sqrt(2 / N).
   *
   * @param states for each node, 0 or 1 if it belongs to either state, and otherwise -1
   */
  public double check(String between, int[] states, long crossings, Notes notes) {
    if (kind == Kind.WINDOWS) {
      return 0;
    }
    if (crossings < FEW_CROSSINGS) {
      notes.doubt(
          "The run has only "
              + Words.count(crossings, "crossing")
              + " between "
              + between
              + ", so their relative weight and the error bars are unreliable. Run longer.");
    }
    double skipped = kind == Kind.SUMMED ? SETTLING_OF_HILLS : visits.skipped();
    double entered =
        Math.max(visits.discovery(states, 0).entered(), visits.discovery(states, 1).entered());
    if (kind != Kind.STATIC && entered - skipped > LATE * (1 - skipped)) {
      notes.doubt(
          "Of "
              + between
              + ", one is first reached after "
              + Words.percent(entered)
              + " of the run, inside the part that is used, and until then the bias knew nothing of"
              + " it. Run longer"
              + (kind == Kind.SUMMED
                  ? ""
                  : ", or try "
                      + Setting.SKIP.with((int) Math.min(95, Math.ceil(100 * entered) + 5) + "%"))
              + ".");
    }
    return Math.sqrt(2.0 / Math.max(1, crossings));
  }
}
