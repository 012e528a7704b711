package org.optbias.internal.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiPredicate;

/** Sets the values of contours into gaps in their lines, clear of each other and of the marks. */
final class ContourLabels {
  private static final double SIZE = 10;

  /** The least distance between a label and anything else that must be read, in pixels. */
  private static final double CLEARANCE = 24;

  /** A level is named at most this often. */
  private static final int MOST = 3;

  private final Frame frame;
  private final List<double[]> taken = new ArrayList<>();
  private final List<Text> labels = new ArrayList<>();
  private final BiPredicate<Double, Double> free;

  /** The test tells whether a pixel is free of shading. */
  ContourLabels(Frame frame, List<Mark> marks, BiPredicate<Double, Double> free) {
    this.frame = frame;
    this.free = free;
    marks.forEach(mark -> taken.add(new double[] {frame.across(mark.x()), frame.down(mark.y())}));
  }

  List<Text> labels() {
    return labels;
  }

  /** Labels the longest lines of one level, and returns all of them with the gaps. */
  List<double[]> label(List<double[]> lines, String words, int colour) {
    List<double[]> longestFirst = new ArrayList<>(lines);
    longestFirst.sort(Comparator.comparingInt(line -> -line.length));
    List<double[]> result = new ArrayList<>();
    int before = labels.size();
    for (double[] line : longestFirst) {
      int[] gap =
          labels.size() - before < MOST ? gap(line, Text.width(words, SIZE) + 4) : new int[0];
      if (gap.length == 0) {
        result.add(line);
        continue;
      }
      double across = line[gap[1]] - line[gap[0]];
      double down = line[gap[1] + 1] - line[gap[0] + 1];
      double[] middle = {line[gap[0]] + across / 2, line[gap[0] + 1] + down / 2};
      taken.add(middle);
      labels.add(
          new Text(
              words,
              middle[0],
              middle[1],
              SIZE,
              0.5,
              Math.toDegrees(Math.atan(down / across)),
              colour));
      result.add(Arrays.copyOfRange(line, 0, gap[0] + 2));
      result.add(Arrays.copyOfRange(line, gap[1], line.length));
    }
    return result;
  }

  /** The ends of the best stretch for a label: straight, level and far from the others. */
  private int[] gap(double[] line, double width) {
    double[] along = new double[line.length / 2];
    for (int k = 1; k < along.length; k++) {
      along[k] =
          along[k - 1] + distance(line[2 * k] - line[2 * k - 2], line[2 * k + 1] - line[2 * k - 1]);
    }
    int[] best = new int[0];
    double bestScore = Double.NEGATIVE_INFINITY;
    for (int from = 0, to = 0; along[along.length - 1] > 3 * width; from++) {
      while (to < along.length && along[to] - along[from] < width) {
        to++;
      }
      if (to == along.length) {
        break;
      }
      double across = line[2 * to] - line[2 * from];
      double down = line[2 * to + 1] - line[2 * from + 1];
      double x = line[2 * from] + across / 2;
      double y = line[2 * from + 1] + down / 2;
      double straightness = distance(across, down) / (along[to] - along[from]);
      double clearance = 2 * CLEARANCE;
      for (double[] other : taken) {
        clearance = Math.min(clearance, distance(other[0] - x, other[1] - y));
      }
      double score = 10 * straightness + clearance / CLEARANCE + Math.abs(across) / width;
      if (score > bestScore
          && straightness > 0.9
          && clearance > CLEARANCE
          && frame.holds(x, y, width / 2 + 4)
          && free.test(x, y)
          && free.test(x - across / 2, y - down / 2)
          && free.test(x + across / 2, y + down / 2)) {
        bestScore = score;
        best = new int[] {2 * from, 2 * to};
      }
    }
    return best;
  }

  private static double distance(double across, double down) {
    return Math.sqrt(across * across + down * down);
  }
}
