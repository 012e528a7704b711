package org.optbias.internal.candidates;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.optbias.Measurement;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Threads;

/**
 * How much one more column y lengthens a model's passage time.
 *
 * <p>The equilibrium mean of that time is the largest value of mean(f)^2 / mean(grad f' D grad f)
 * over all f that vanish on the target. Here f is a sum of products of hats in the model's own
 * progress u and in y, and each step of the run is one draw of D. So the cost does not grow with
 * the model's CVs. A fitted f overstates the gain on its own steps as much as it understates it on
 * others, so the result is the geometric mean of the two.
 */
final class Lengthening {
  /**
   * The penalties on slopes in y, relative to the steps' own stiffness; steps held out choose one.
   */
  private static final double[] PENALTIES = {1e-6, 1e-4, 1e-2, 1};

  /** A stiffer f would hide its own noise, so errors are taken at no more than this penalty. */
  private static final double PENALTY_OF_ERRORS = 1e-2;

  /**
   * For each level, the first function is constant in y, which keeps high barriers free of
   * rounding.
   */
  private static final int SIZE = Steps.LEVELS * Knots.COUNT;

  /** A column that follows the CVs with less of its motion seems to gain under a percent. */
  private static final double FOLLOWING = 0.05;

  /**
   * Finite steps lost 0.1 to 0.26 of a gain's logarithm on systems with a known gain; this covers
   * that.
   */
  private static final double COARSENESS = 0.16;

  /** Its multiples spread most evenly over the unit interval. */
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  private final Knots knots;
  private final List<Sums> blocks =
      IntStream.range(0, Steps.BLOCKS).mapToObj(block -> Sums.empty()).toList();

  /** The weighted sums of the functions, and of the products of their changes. */
  private record Sums(DMatrixRMaj mass, DMatrixRMaj stiffness) {
    static Sums empty() {
      return new Sums(new DMatrixRMaj(SIZE, 1), new DMatrixRMaj(SIZE, SIZE));
    }
  }

  /** The logarithm of the ratio on the fitted steps and on others, and the error of the first. */
  private record Trial(double fitted, double heldOut, double error) {}

  private Lengthening(Knots knots) {
    this.knots = knots;
  }

  /**
   * The ratio of the times with and without a column. Long steps make even a function of the CVs
   * seem to gain, so that gain is measured and taken off, as far as the column moves as such a
   * function.
   */
  static Measurement of(Steps steps, Moves moves) {
    Measurement gain = gain(steps, moves);
    Moves followed = moves.followed(steps);
    double share = moves.shareOf(followed, steps);
    double seeming = share > FOLLOWING ? Math.max(0, share * gain(steps, followed).value()) : 0;
    double ratio = Math.exp(gain.value() - seeming);
    return new Measurement(
        ratio, ratio * Math.hypot(Math.hypot(gain.error(), seeming), COARSENESS * gain.value()));
  }

  /** The logarithm of the ratio, with its statistical error. */
  private static Measurement gain(Steps steps, Moves moves) {
    Lengthening fit = new Lengthening(new Knots(moves.axis(), moves.start()));
    fit.add(steps, moves);
    List<Sums> rests = IntStream.rangeClosed(0, Steps.BLOCKS).mapToObj(fit::without).toList();
    List<DMatrixRMaj> plain =
        rests.stream().map(sums -> fit.solve(sums, Double.POSITIVE_INFINITY)).toList();
    List<Trial> trials =
        Arrays.stream(PENALTIES).mapToObj(penalty -> fit.trial(rests, plain, penalty)).toList();
    int best = 0;
    for (int k = 1; k < trials.size(); k++) {
      best = trials.get(best).heldOut > trials.get(k).heldOut ? best : k;
    }
    Trial chosen = trials.get(best);
    double noise =
        trials.get(Math.min(best, Arrays.binarySearch(PENALTIES, PENALTY_OF_ERRORS))).error;
    return new Measurement(
        (chosen.fitted + chosen.heldOut) / 2,
        Math.hypot(noise, (chosen.fitted - chosen.heldOut) / 2));
  }

  private void add(Steps steps, Moves moves) {
    int[] index = new int[6];
    double[] change = new double[6];
    for (int step = 0; step < steps.count(); step++) {
      double move = moves.change()[step];
      // Slopes are read all along the steps, or f could rise for free between the values of a
      // count.
      double y = moves.start()[step] + move * (step * GOLDEN % 1);
      int interval = knots.interval(y);
      double t = knots.within(interval, y);
      double slide = t > 0 && t < 1 ? move / knots.width(interval) : 0;
      Sums sums = blocks.get(steps.block()[step]);
      double weight = steps.weight()[step];
      int level = Math.min(Steps.LEVELS - 1, (int) steps.place()[step]);
      double within = steps.place()[step] - level;
      int count = 0;
      for (int upper = level == 0 ? 1 : 0; upper < 2; upper++) {
        double height = upper == 0 ? 1 - within : within;
        double rise = (2 * upper - 1) * steps.rise()[step];
        int first = (level + upper - 1) * Knots.COUNT;
        index[count] = first;
        change[count++] = rise;
        sums.mass.data[first] += weight * height;
        for (int right = 0; right < 2; right++) {
          int knot = (interval + right) % Knots.COUNT;
          if (knot > 0) {
            double hat = right == 0 ? 1 - t : t;
            index[count] = first + knot;
            change[count++] = rise * hat + height * (2 * right - 1) * slide;
            sums.mass.data[first + knot] += weight * height * hat;
          }
        }
      }
      for (int i = 0; i < count; i++) {
        for (int j = 0; j < count; j++) {
          sums.stiffness.data[index[i] * SIZE + index[j]] += weight * change[i] * change[j];
        }
      }
    }
  }

  /** The sums over all blocks but one; over all of them if there is no such block. */
  private Sums without(int block) {
    Sums sums = Sums.empty();
    for (int other = 0; other < blocks.size(); other++) {
      if (other != block) {
        CommonOps_DDRM.addEquals(sums.mass, blocks.get(other).mass);
        CommonOps_DDRM.addEquals(sums.stiffness, blocks.get(other).stiffness);
      }
    }
    return sums;
  }

  private Trial trial(List<Sums> rests, List<DMatrixRMaj> plain, double penalty) {
    Threads.stopIfCancelled();
    List<DMatrixRMaj> fits = rests.stream().map(sums -> solve(sums, penalty)).toList();
    double[] gains =
        Fields.of(
            rests.size(),
            k ->
                logTime(rests.subList(k, k + 1), fits.subList(k, k + 1))
                    - logTime(rests.subList(k, k + 1), plain.subList(k, k + 1)));
    double[] scatter = Fields.centred(Arrays.copyOf(gains, Steps.BLOCKS));
    return new Trial(
        gains[Steps.BLOCKS],
        logTime(blocks, fits) - logTime(blocks, plain),
        Math.sqrt(Fields.dot(scatter, scatter) * (Steps.BLOCKS - 1) / Steps.BLOCKS));
  }

  /** The logarithm of the time, up to a constant, with one function for each set of sums. */
  private static double logTime(List<Sums> sums, List<DMatrixRMaj> functions) {
    double mean = 0;
    double friction = 0;
    for (int k = 0; k < sums.size(); k++) {
      DMatrixRMaj f = functions.get(k);
      mean += CommonOps_DDRM.dot(sums.get(k).mass, f);
      friction += VectorVectorMult_DDRM.innerProdA(f, sums.get(k).stiffness, f);
    }
    return 2 * Math.log(mean) - Math.log(friction);
  }

  /** The best f under a penalty. An infinite one keeps it constant in y. */
  private DMatrixRMaj solve(Sums sums, double penalty) {
    int[] used =
        IntStream.range(0, SIZE)
            .filter(i -> Double.isFinite(penalty) || i % Knots.COUNT == 0)
            .toArray();
    DMatrixRMaj whole = sums.stiffness.copy();
    for (int first = 0; first < SIZE; first += Knots.COUNT) {
      penalise(whole, first, Double.isFinite(penalty) ? penalty : 0);
    }
    DMatrixRMaj matrix = CommonOps_DDRM.extract(whole, used, used.length, used, used.length, null);
    DMatrixRMaj right = CommonOps_DDRM.extract(sums.mass, used, used.length, new int[1], 1, null);
    DMatrixRMaj solution = new DMatrixRMaj(used.length, 1);
    LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.chol(used.length);
    if (solver.setA(matrix)) {
      solver.solve(right, solution);
    }
    DMatrixRMaj f = new DMatrixRMaj(SIZE, 1);
    CommonOps_DDRM.insert(solution, f, used, used.length, new int[1], 1);
    return f;
  }

  /** Ties each knot of a level to the next. */
  private void penalise(DMatrixRMaj matrix, int first, double penalty) {
    double usual =
        Fields.sum(Fields.of(Knots.COUNT, k -> matrix.get(first + k, first + k))) / Knots.COUNT;
    for (int interval = 0; interval < knots.intervals(); interval++) {
      int[] ends = {interval, (interval + 1) % Knots.COUNT};
      for (int i : ends) {
        for (int j : ends) {
          if (i > 0 && j > 0) {
            matrix.add(first + i, first + j, (i == j ? 1 : -1) * penalty * usual);
          }
        }
      }
    }
  }
}
