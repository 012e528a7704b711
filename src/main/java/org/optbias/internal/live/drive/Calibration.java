package org.optbias.internal.live.drive;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.optbias.internal.control.Problem;
import org.optbias.internal.dynamics.ClockFactor;
import org.optbias.internal.dynamics.FirstPassages;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Spline;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.live.protocol.Phase;
import org.optbias.internal.live.protocol.Plan;
import org.optbias.internal.live.state.Passage;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.read.ServedHeader;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.TableWriter;

/**
 * The passages against the model. The clock factor rests on those toward the target under the
 * latest plan; the ones under way count as censored, or many walkers would favour the quick ones.
 *
 * @param passages all passages
 * @param predicted the mean time from each one's first point; NaN off the sampled ground
 * @param toward the times of those behind the factor
 * @param clock the factor
 * @param returns how many passages have arrived back at the start under that plan
 */
public record Calibration(
    List<Passage> passages,
    double[] predicted,
    FirstPassages toward,
    ClockFactor clock,
    long returns) {
  public static final String FILE = "passages.dat";

  public static final Calibration NONE =
      new Calibration(
          List.of(),
          new double[0],
          new FirstPassages(new double[0], new boolean[0]),
          ClockFactor.UNKNOWN,
          0);

  /** Predicts passages on one model, under the bias that each really felt. */
  public static final class Predictor {
    private final LiveFit fit;
    private final Map<Integer, ToDoubleFunction<double[]>> fields = new HashMap<>();

    public Predictor(LiveFit fit) {
      this.fit = fit;
    }

    double predict(Passage passage, Plan plan) {
      return fields
              .computeIfAbsent(
                  2 * passage.plan() + (passage.phase() == Phase.BACK ? 1 : 0),
                  key -> solve(plan, passage.phase()))
              .applyAsDouble(passage.point())
          + (passage.phase() == Phase.BACK ? plan.rest() : 0);
    }

    private ToDoubleFunction<double[]> solve(Plan plan, Phase phase) {
      Problem problem =
          phase == Phase.BACK ? fit.returning(plan.leg(phase).region()) : fit.estimate().problem();
      Grid grid = problem.model().grid();
      Spline bias = new Spline(plan.grid(), plan.leg(phase).bias());
      double[] gradient = new double[grid.dimension()];
      double[] times =
          problem
              .passageTimes(
                  Fields.of(grid.size(), node -> bias.evaluate(grid.point(node), gradient)))
              .from(problem.start())
              .field();
      double[] known = Fields.of(times.length, node -> problem.ground()[node] ? 1 : 0);
      Stencil hat = Stencil.linear(grid);
      return point -> hat.at(point).read(times) / hat.read(known);
    }
  }

  public static Calibration of(List<Passage> passages, List<Plan> plans, Predictor predictor) {
    double[] predicted =
        Fields.of(
            passages.size(),
            i -> predictor.predict(passages.get(i), plans.get(passages.get(i).plan())));
    int plan = passages.stream().mapToInt(Passage::plan).max().orElse(0);
    int[] used =
        IntStream.range(0, predicted.length)
            .filter(
                i ->
                    passages.get(i).plan() == plan
                        && passages.get(i).phase() == Phase.TOWARD
                        && predicted[i] > 0)
            .toArray();
    double[] times = Fields.of(used.length, k -> passages.get(used[k]).duration());
    boolean[] censored = Fields.where(used.length, k -> passages.get(used[k]).censored());
    return new Calibration(
        passages,
        predicted,
        new FirstPassages(times, censored),
        ClockFactor.of(times, censored, Fields.of(used.length, k -> predicted[used[k]])),
        passages.stream()
            .filter(
                passage ->
                    passage.plan() == plan && passage.phase() == Phase.BACK && !passage.censored())
            .count());
  }

  /** Writes a row for each passage. */
  public void write(OutputStream out, List<Axis> axes, List<Plan> plans) throws IOException {
    List<String> fields = new ArrayList<>(List.of(Block.TIME));
    fields.addAll(Axis.names(axes));
    Stream.of("walker", "phase", "plan", "duration", "censored", "predicted", "rung", "rescaled")
        .forEach(name -> fields.add(ServedHeader.PREFIX + name));
    TableWriter writer = new TableWriter(out, false, fields, TableWriter.periods(axes));
    for (int i = 0; i < predicted.length; i++) {
      Passage passage = passages.get(i);
      writer.row(
          Stream.of(
                  new double[] {passage.start()},
                  passage.point(),
                  new double[] {
                    passage.walker(),
                    passage.phase().code(),
                    passage.plan(),
                    passage.duration(),
                    passage.censored() ? 1 : 0,
                    Double.isFinite(predicted[i]) ? predicted[i] : -1,
                    plans.get(passage.plan()).rung(),
                    passage.rescaled()
                  })
              .flatMapToDouble(Arrays::stream)
              .toArray());
    }
    writer.finish();
  }
}
