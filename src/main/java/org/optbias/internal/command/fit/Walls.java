package org.optbias.internal.command.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.control.BiasTable;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.model.Model;
import org.optbias.internal.reweight.FirstFrames;
import org.optbias.internal.reweight.Reweighting;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/**
 * The walls that keep a biased run on the written grid. They start where the model reflects, or
 * further out if the run's first frame lies there, since the user will start from it again.
 */
public final class Walls {
  /** The wall's energy at the edge of the written grid, in kT; no thermal motion gets that far. */
  private static final double HEIGHT = 100;

  /** A frame this many ranges away is an accident, and a grid that held it would be mostly idle. */
  private static final double FURTHEST = 3;

  private Walls() {}

  /** The box between the walls. */
  static List<Axis> box(Grid model, @Nullable Reweighting run, Notes notes) {
    List<double[]> frames = run == null ? List.of() : FirstFrames.of(run);
    List<Axis> box = new ArrayList<>();
    for (Axis axis : model.axes()) {
      int d = box.size();
      double[] starts = frames.stream().mapToDouble(frame -> frame[d]).sorted().toArray();
      if (axis.periodic() || starts.length == 0) {
        box.add(axis);
        continue;
      }
      double low = starts[0];
      double high = starts[starts.length - 1];
      // One more cell leaves room for the first steps.
      double room = model.spacing(d);
      box.add(
          Axis.bounded(
              axis.name(),
              reachesFor(low, axis.min() - low, axis, notes) ? low - room : axis.min(),
              reachesFor(high, high - axis.max(), axis, notes) ? high + room : axis.max()));
    }
    return box;
  }

  /** Whether a wall moves out to a first frame that lies that far beyond the model's end. */
  private static boolean reachesFor(double frame, double beyond, Axis axis, Notes notes) {
    if (beyond <= 0) {
      return false;
    }
    String start =
        "The run began at "
            + axis.name()
            + " = "
            + Words.number(frame)
            + ", outside the model's range of "
            + Words.number(axis.min())
            + " to "
            + Words.number(axis.max());
    if (beyond > FURTHEST * axis.length()) {
      notes.warn(
          start + ", and too far for bias.grid to hold it. Start the new run from a later frame.");
      return false;
    }
    String held = start + ". The written grid and walls reach that far, with a flat bias";
    if (beyond > BiasTable.PADDING * axis.length()) {
      notes.warn(
          held
              + ", but the model's times leave that part out. Start the new run from a later frame,"
              + " or take it in with "
              + Setting.SKIP.with(0)
              + ".");
    } else {
      notes.remark(held + ".");
    }
    return true;
  }

  /** The two actions at the ends of a box within a written grid; none if every CV is periodic. */
  public static List<String> actions(String label, Model model, List<Axis> box, Grid written) {
    if (box.stream().allMatch(Axis::periodic)) {
      return List.of();
    }
    IntFunction<String> lower = d -> kappa(model, box.get(d).min() - written.axis(d).min());
    IntFunction<String> upper = d -> kappa(model, written.axis(d).max() - box.get(d).max());
    String arguments = " ARG=" + each(box, d -> box.get(d).name());
    return List.of(
        label
            + "_lower: LOWER_WALLS"
            + arguments
            + " AT="
            + each(box, d -> Words.number(box.get(d).min(), 12))
            + " KAPPA="
            + each(box, lower),
        label
            + "_upper: UPPER_WALLS"
            + arguments
            + " AT="
            + each(box, d -> Words.number(box.get(d).max(), 12))
            + " KAPPA="
            + each(box, upper));
  }

  private static String kappa(Model model, double depth) {
    return Words.number(HEIGHT * model.kt() / (depth * depth), 6);
  }

  private static String each(List<Axis> box, IntFunction<String> entry) {
    return IntStream.range(0, box.size())
        .filter(d -> !box.get(d).periodic())
        .mapToObj(entry)
        .collect(Collectors.joining(","));
  }
}
