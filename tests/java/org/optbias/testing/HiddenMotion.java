package org.optbias.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.gamma.InverseErf;
import org.optbias.internal.numerics.Fields;

/**
 * A double well whose CV, x, is not the whole story. kT is 1, and the free energy in x is barrier
 * (x^2 - 1)^2. Passages go from the well at x = -1 to x > 0.8.
 *
 * @param name its name in tables
 * @param barrier the height of the barrier
 * @param stiffness that of the spring on which a partner y follows x; 0 for no partner
 * @param width y follows tanh(x / width), or x itself if this is 0
 * @param partnerDiffusion the diffusion constant of y
 * @param friction if positive, x has a mass of 1 and y is its velocity
 * @param truth the mean passage time, from the backward equation in x and y, or with inertia from
 *     plain passages
 */
public record HiddenMotion(
    String name,
    double barrier,
    double stiffness,
    double width,
    double partnerDiffusion,
    double friction,
    double truth) {

  /** The target of all passages. */
  public static final String TARGET = "x>0.8";

  /** The diffusion constant of x. */
  public static final double DIFFUSION = 0.25;

  /** The time step. */
  public static final double STEP = 0.002;

  /** The steps between the rows of a table. */
  public static final int STRIDE = 25;

  public static final HiddenMotion PLAIN = new HiddenMotion("plain", 9, 0, 0, 0, 0, 4195);

  /** A fast partner that has to move at the barrier. */
  public static final HiddenMotion TILTED = new HiddenMotion("tilted", 9, 4, 0.2, 0.25, 0, 12927);

  /** A slow partner that has to move at the barrier. */
  public static final HiddenMotion SOLVENT = new HiddenMotion("solvent", 9, 6, 0.3, 0.03, 0, 16532);

  /** A slow partner that x drags along everywhere. */
  public static final HiddenMotion CAGE = new HiddenMotion("cage", 9, 25, 0, 0.01, 0, 19340);

  /** Low friction. The truth is that of 1,000 passages, to 3%. */
  public static final HiddenMotion INERTIA = new HiddenMotion("inertia", 9, 0, 0, 0, 0.15, 12900);

  /** The five reference systems. */
  public static final List<HiddenMotion> REFERENCE = List.of(PLAIN, TILTED, SOLVENT, CAGE, INERTIA);

  private static final int SIDE_BY_SIDE = 6;
  private static final double ARRIVAL = 0.8;
  private static final double END = 2;
  private static final int NODES = 801;
  private static final double SPACING = 2 * END / (NODES - 1);

  /**
   * A way from the first well to the target.
   *
   * @param time its length
   * @param rescaled the integral of exp(V) over it
   */
  public record Passage(double time, double rescaled) {}

  /**
   * Well-tempered hills on x, 0.08 wide.
   *
   * @param height that of the first hill
   * @param factor the bias factor
   * @param rows the rows between two hills
   */
  public record Hills(double height, double factor, int rows) {
    /** The hills of an ordinary run. */
    public static final Hills USUAL = new Hills(0.3, 8, 100);

    /** No hills. */
    public static final Hills NONE = new Hills(0, 2, Integer.MAX_VALUE);
  }

  /** Takes the rows of a run. */
  @FunctionalInterface
  public interface Rows {
    /** Takes a row, with the bias that acts in it. */
    void add(double time, double x, double bias);
  }

  /** Whether the partner takes longer to settle than a strongly biased passage lasts. */
  public boolean isSlow() {
    return stiffness > 0 && partnerDiffusion < 0.1;
  }

  /** The free energy in x, as a formula. */
  public String potential() {
    return barrier + "*(x^2-1)^2";
  }

  /** A static bias in the form that {@link #passage} takes. */
  public static double[] tabulate(DoubleUnaryOperator bias) {
    return Fields.of(NODES, node -> bias.applyAsDouble(node * SPACING - END));
  }

  /** One passage under a static bias, from a point of the first well's equilibrium. */
  public Passage passage(double[] bias, long seed, Rows rows) {
    return new Walker(this, bias, seed).untilArrival(Hills.NONE, rows);
  }

  /** One passage of infrequent metadynamics. */
  public Passage passage(Hills hills, long seed, Rows rows) {
    return new Walker(this, new double[NODES], seed).untilArrival(hills, rows);
  }

  /**
   * One passage for each seed, under a static bias and hills. A few walkers step in turn, which is
   * faster since no step then waits for the one before it.
   */
  public List<Passage> passages(double[] bias, Hills hills, long[] seeds) {
    Walker[] all = new Walker[seeds.length];
    List<Walker> going = new ArrayList<>();
    for (int next = 0; next < all.length || !going.isEmpty(); ) {
      for (; next < all.length && going.size() < SIDE_BY_SIDE; next++) {
        all[next] = new Walker(this, bias, seeds[next]);
        going.add(all[next]);
      }
      going.removeIf(walker -> !walker.goesOn(hills));
      Walker[] walkers = going.toArray(Walker[]::new);
      for (int step = 0; step < STRIDE; step++) {
        for (Walker walker : walkers) {
          walker.quickStep();
        }
      }
    }
    return Arrays.stream(all).map(Walker::passage).toList();
  }

  /**
   * A run of metadynamics, as the columns time, x, y, the bias less c(t), and {@code idle}, which
   * has nothing to do with the passage.
   */
  public double[][] metadynamics(Hills hills, int rows, long seed) {
    Walker walker = new Walker(this, new double[NODES], seed);
    SplittableRandom noise = new SplittableRandom(~seed);
    double[][] columns = new double[5][rows];
    double offset = 0;
    double idle = 0;
    for (int row = 0; row < rows; row++) {
      idle = 0.99 * idle + 0.14 * noise.nextGaussian();
      columns[0][row] = STRIDE * STEP * row;
      columns[1][row] = walker.x;
      columns[2][row] = walker.y;
      columns[3][row] = walker.bias() - offset;
      columns[4][row] = idle;
      if ((row + 1) % hills.rows == 0) {
        walker.deposit(hills);
        offset =
            Fields.logSumExp(Fields.scaled(walker.bias, hills.factor / (hills.factor - 1)))
                - Fields.logSumExp(Fields.scaled(walker.bias, 1 / (hills.factor - 1)));
      }
      walker.advance();
    }
    return columns;
  }

  /** Writes a run of the usual metadynamics as PLUMED would leave it, with one row in so many. */
  public Path writeRun(Path folder, int rows, int every, long seed) {
    double[][] columns = metadynamics(Hills.USUAL, rows, seed);
    try (Writer out = Files.newBufferedWriter(Files.createDirectories(folder).resolve("COLVAR"))) {
      out.write("#! FIELDS time x y metad.rbias idle\n");
      for (int row = 0; row < rows; row += every) {
        for (double[] column : columns) {
          out.write(" " + Math.rint(column[row] * 1e5) / 1e5);
        }
        out.write('\n');
      }
      Files.writeString(
          folder.resolve("plumed.dat"),
          """
          UNITS NATURAL
          d: DISTANCE ATOMS=1,2 COMPONENTS
          x: COMBINE ARG=d.x PERIODIC=NO
          y: COMBINE ARG=d.y PERIODIC=NO
          idle: COMBINE ARG=d.z PERIODIC=NO
          metad: METAD ARG=x SIGMA=0.08 HEIGHT=0.3 PACE=2500 BIASFACTOR=8 TEMP=1 \
          GRID_MIN=-2 GRID_MAX=2 GRID_BIN=800 CALC_RCT
          PRINT ARG=x,y,metad.rbias,idle STRIDE=%s FILE=COLVAR
          """
              .formatted(STRIDE * every));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return folder;
  }

  /** Integrates by Euler's rule, with every function of x read from a table. */
  static final class Walker {
    private static final double HILL_WIDTH = 0.08;

    /** Evenly spaced quantiles of the normal distribution, with a variance within 0.04% of 1. */
    private static final double[] KICKS =
        Fields.of(4096, k -> Math.sqrt(2) * InverseErf.value((2 * k + 1) / 4096.0 - 1));

    private final HiddenMotion system;
    private final SplittableRandom random;
    private final double[] bias;
    private final double[] force;
    private final double[] shape;
    private final double[] slope;
    private final double kick;
    private final double partnerKick;
    private int row;
    private double rescaled;
    private double x;
    private double y;

    Walker(HiddenMotion system, double[] bias, long seed) {
      this.system = system;
      this.bias = bias.clone();
      random = new SplittableRandom(seed);
      kick = Math.sqrt(2 * (system.friction > 0 ? system.friction : DIFFUSION) * STEP);
      partnerKick = Math.sqrt(2 * system.partnerDiffusion * STEP);
      double width = system.width;
      shape = tabulate(at -> width > 0 ? Math.tanh(at / width) : at);
      slope = Fields.of(NODES, k -> width > 0 ? (1 - shape[k] * shape[k]) / width : 1);
      force = tabulate(at -> -4 * system.barrier * at * (at * at - 1));
      for (int k = 1; k < NODES - 1; k++) {
        force[k] -= (bias[k + 1] - bias[k - 1]) / (2 * SPACING);
      }
      do {
        x = random.nextDouble(-1.6, -0.4);
      } while (random.nextDouble() > Math.exp(-system.barrier * Math.pow(x * x - 1, 2)));
      y =
          system.friction > 0
              ? random.nextGaussian()
              : read(shape, place(x))
                  + (system.stiffness > 0
                      ? random.nextGaussian() / Math.sqrt(system.stiffness)
                      : 0);
    }

    private static double place(double x) {
      double at = (x + END) * (1 / SPACING);
      return at < 0 ? 0 : at > NODES - 1.001 ? NODES - 1.001 : at;
    }

    private static double read(double[] table, double place) {
      int node = (int) place;
      return table[node] + (place - node) * (table[node + 1] - table[node]);
    }

    double bias() {
      return read(bias, place(x));
    }

    double x() {
      return x;
    }

    /** Goes on under another static bias. */
    void feel(double[] other) {
      for (int k = 1; k < NODES - 1; k++) {
        force[k] += (bias[k + 1] - bias[k - 1] - other[k + 1] + other[k - 1]) / (2 * SPACING);
      }
      System.arraycopy(other, 0, bias, 0, NODES);
    }

    void deposit(Hills hills) {
      double height = hills.height * Math.exp(-bias() / (hills.factor - 1));
      for (int k = 0; k < NODES; k++) {
        double gap = (k * SPACING - END - x) / HILL_WIDTH;
        double hill = Math.abs(gap) < 7 ? height * Math.exp(-0.5 * gap * gap) : 0;
        bias[k] += hill;
        force[k] += hill * gap / HILL_WIDTH;
      }
    }

    Passage untilArrival(Hills hills, Rows rows) {
      while (true) {
        rows.add(passage().time, x, bias());
        if (!goesOn(hills)) {
          return passage();
        }
        advance();
      }
    }

    Passage passage() {
      return new Passage(row * (STRIDE * STEP), rescaled);
    }

    /** Counts the next row on both clocks, unless the walker has arrived. */
    boolean goesOn(Hills hills) {
      if (x > ARRIVAL) {
        return false;
      }
      rescaled += STRIDE * STEP * Math.exp(bias());
      if (++row % hills.rows == 0) {
        deposit(hills);
      }
      return true;
    }

    /** Goes on by one row. */
    void advance() {
      for (int step = 0; step < STRIDE; step++) {
        step(system.stiffness > 0 ? random.nextGaussian() : 0, random.nextGaussian());
      }
    }

    /** A step with kicks from a table, which one random word serves. */
    void quickStep() {
      long word = random.nextLong();
      step(KICKS[(int) word & (KICKS.length - 1)], KICKS[(int) (word >>> 32) & (KICKS.length - 1)]);
    }

    private void step(double partnerNoise, double noise) {
      double place = place(x);
      double total = read(force, place);
      if (system.friction > 0) {
        y += (total - system.friction * y) * STEP + kick * noise;
        x += y * STEP;
        return;
      }
      if (system.stiffness > 0) {
        double pull = system.stiffness * (y - read(shape, place));
        total += pull * read(slope, place);
        y += partnerKick * partnerNoise - system.partnerDiffusion * STEP * pull;
      }
      x += DIFFUSION * STEP * total + kick * noise;
    }
  }
}
