package org.optbias.internal.format.plumed;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.files.Lines;
import org.optbias.internal.formula.Expression;
import org.optbias.internal.formula.Syntax;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Region;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Words;

/** The PLUMED actions that end a run in the target, and what they record. */
public final class StopRule {
  /**
   * The file that COMMITTOR writes on arrival. It is hidden, so that nothing takes it for a COLVAR.
   */
  public static final String ARRIVED = ".arrived";

  /** The format of the CVs and the bias, in that file and in the COLVAR beside it. */
  public static final String FORMAT = "%.8g";

  /** The bound on an argument that is only recorded. */
  private static final String FAR = "1e30";

  private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d*)?(e[-+]?\\d+)?");
  private static final int SCAN = 100_000;
  private static final int BISECTIONS = 50;
  private static final int MOST_BOXES = 8;

  private StopRule() {}

  /**
   * COMMITTOR on the CVs where the target is a few boxes, and otherwise on its indicator. It looks
   * at every step, and records the time, the CVs and the bias of the arrival, in that order.
   *
   * @param label the label of the bias
   */
  public static List<String> actions(Region target, List<Axis> axes, String label) {
    String cvs = String.join(",", Axis.names(axes));
    String action =
        "COMMITTOR STRIDE=1 FILE="
            + ARRIVED
            + " FMT="
            + FORMAT
            + " ARG="
            + cvs
            + ","
            + label
            + ".bias";
    List<double[][]> boxes = boxes(target.syntax(), axes);
    if (boxes == null || boxes.isEmpty()) {
      String indicator = label + "_target";
      return List.of(
          indicator
              + ": CUSTOM ARG="
              + cvs
              + " VAR="
              + String.join(",", PlumedFormula.VARIABLES.subList(0, axes.size()))
              + " FUNC="
              + PlumedFormula.of(target.syntax())
              + " PERIODIC=NO",
          action
              + ","
              + indicator
              + " BASIN_LL1="
              + ("-" + FAR + ",").repeat(axes.size() + 1)
              + "0.5 BASIN_UL1="
              + (FAR + ",").repeat(axes.size() + 1)
              + "1.5");
    }
    StringBuilder line = new StringBuilder(action);
    for (int k = 0; k < boxes.size(); k++) {
      line.append(" BASIN_LL" + (k + 1) + "=" + list(boxes.get(k)[0]) + ",-" + FAR);
      line.append(" BASIN_UL" + (k + 1) + "=" + list(boxes.get(k)[1]) + "," + FAR);
    }
    return List.of(line.toString());
  }

  /** The first arrival that was recorded in a run's folder, by column; empty if there is none. */
  public static Optional<Map<String, Double>> arrival(Path run) {
    Path file = run.resolve(ARRIVED);
    List<String> lines = Files.isRegularFile(file) ? Lines.head(file, Lines.HEAD) : List.of();
    List<String> fields = PlumedFormat.fields(lines);
    return lines.stream()
        .filter(line -> !line.isBlank() && !line.startsWith("#"))
        .findFirst()
        .map(line -> line.strip().split("\\s+"))
        .filter(
            words ->
                words.length == fields.size()
                    && Arrays.stream(words).allMatch(NUMBER.asMatchPredicate()))
        .map(
            words ->
                IntStream.range(0, words.length)
                    .boxed()
                    .collect(
                        Collectors.toMap(
                            fields::get, k -> Double.valueOf(words[k]), (first, second) -> first)));
  }

  private static String list(double[] values) {
    return Arrays.stream(values)
        .mapToObj(value -> Words.number(value, 10))
        .collect(Collectors.joining(","));
  }

  /**
   * The lower and upper corners of boxes whose union is the region; null if it is no such union.
   */
  private static @Nullable List<double[][]> boxes(Syntax condition, List<Axis> axes) {
    List<double[][]> boxes = new ArrayList<>();
    if (condition.cvs().cardinality() == 1) {
      boxes.addAll(slabs(condition.value(), axes, condition.cvs().nextSetBit(0)));
    } else if (List.of("and", "or").contains(condition.operator())) {
      List<double[][]> first = boxes(condition.operands().get(0), axes);
      List<double[][]> second = boxes(condition.operands().get(1), axes);
      if (first == null || second == null) {
        return null;
      }
      if (condition.operator().equals("or")) {
        boxes.addAll(first);
        boxes.addAll(second);
      } else {
        first.forEach(a -> second.forEach(b -> boxes.add(common(a, b))));
        boxes.removeIf(box -> Fields.min(Fields.difference(box[1], box[0])) <= 0);
      }
    } else {
      return null;
    }
    return boxes.size() > MOST_BOXES ? null : boxes;
  }

  private static double[][] common(double[][] a, double[][] b) {
    return new double[][] {
      Fields.of(a[0].length, d -> Math.max(a[0][d], b[0][d])),
      Fields.of(a[0].length, d -> Math.min(a[1][d], b[1][d]))
    };
  }

  /**
   * The slabs where a condition on one CV holds. COMMITTOR does not wrap, so an interval across a
   * periodic boundary becomes two. An open side lies well beyond anywhere that a run can go.
   */
  private static List<double[][]> slabs(Expression condition, List<Axis> axes, int d) {
    Axis axis = axes.get(d);
    double margin = axis.periodic() ? 0 : axis.length() / 2;
    double low = axis.min() - margin;
    double step = (axis.length() + 2 * margin) / SCAN;
    DoublePredicate holds = x -> condition.at(Fields.of(axes.size(), e -> x)) != 0;
    List<double[][]> slabs = new ArrayList<>();
    boolean before = false;
    for (int k = 0; k <= SCAN; k++) {
      double x = low + k * step;
      boolean now = holds.test(x);
      if (now && !before) {
        slabs.add(
            new double[][] {
              Fields.of(axes.size(), e -> axes.get(e).min() - axes.get(e).length()),
              Fields.of(axes.size(), e -> axes.get(e).max() + axes.get(e).length())
            });
      }
      if (now != before && k > 0) {
        slabs.get(slabs.size() - 1)[now ? 0 : 1][d] =
            now ? edge(holds, x, x - step) : edge(holds, x - step, x);
      }
      before = now;
    }
    return slabs;
  }

  private static double edge(DoublePredicate holds, double inside, double outside) {
    double[] ends = {inside, outside};
    for (int k = 0; k < BISECTIONS; k++) {
      double middle = (ends[0] + ends[1]) / 2;
      ends[holds.test(middle) ? 0 : 1] = middle;
    }
    return ends[0];
  }
}
