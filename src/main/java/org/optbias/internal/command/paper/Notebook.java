package org.optbias.internal.command.paper;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.plot.Png;
import org.optbias.internal.plot.Sheet;
import org.optbias.internal.report.Pictures;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Threads;

/** The effort that the studies spend, and the files that they fill. */
final class Notebook {
  /** The linear bases. */
  static final List<String> LINEAR = List.of("fourier", "spline");

  private static final int QUICK_SAMPLES = 10_000;

  private final boolean quick;
  private final long seed;
  private final Notes notes;
  private final Map<String, Outputs.Content> files = new LinkedHashMap<>();

  Notebook(boolean quick, long seed, Notes notes) {
    this.quick = quick;
    this.seed = seed;
    this.notes = notes;
  }

  Notes notes() {
    return notes;
  }

  Map<String, Outputs.Content> files() {
    return files;
  }

  /** The first value in a quick run, and the paper's otherwise. */
  <T> T choose(T quickValue, T paperValue) {
    return quick ? quickValue : paperValue;
  }

  int samples(int paperCount) {
    return choose(Math.min(paperCount, QUICK_SAMPLES), paperCount);
  }

  double[] betas() {
    return choose(new double[] {1, 3}, new double[] {0.5, 1, 2, 2.5, 3, 4});
  }

  double[] sigmas() {
    return choose(new double[] {0.1, 0.7, 2}, new double[] {0.1, 0.4, 0.7, 1.2, 2});
  }

  /** The bins of the finite elements' reference. */
  int referenceBins(PaperSystem system) {
    return system.isLine() ? 800 : choose(80, 200);
  }

  /** A stream that depends on the seed and a name alone, and so not on threads or other studies. */
  SplittableRandom random(String name) {
    return new SplittableRandom(new SplittableRandom(seed).nextLong() + name.hashCode());
  }

  /** The mean and the standard deviation, entry by entry, over the paper's 20 draws. */
  double[][] overDraws(String name, Function<SplittableRandom, double[]> result) {
    List<double[]> draws =
        IntStream.range(0, choose(2, 20))
            .parallel()
            .mapToObj(
                k -> {
                  Threads.stopIfCancelled();
                  return result.apply(random(name + k));
                })
            .toList();
    double[][] moments = new double[2][draws.get(0).length];
    for (int i = 0; i < moments[0].length; i++) {
      int entry = i;
      double[] values = draws.stream().mapToDouble(draw -> draw[entry]).toArray();
      double[] centred = Fields.centred(values);
      moments[0][i] = Fields.sum(values) / values.length;
      moments[1][i] = Math.sqrt(Fields.dot(centred, centred) / (values.length - 1));
    }
    return moments;
  }

  void table(String name, Sheet sheet) {
    files.put(name + ".csv", Outputs.Content.of(sheet.csv()));
  }

  /** Adds a table and its curves. */
  void curves(String name, Sheet sheet, Pictures.Curves plot) {
    table(name, sheet);
    picture(name, () -> Pictures.curves(sheet, plot));
  }

  /** Adds maps of fields on one grid of two CVs, each lowered to a minimum of zero. */
  void maps(String name, String quantity, Grid grid, Map<String, double[]> panels, double ceiling) {
    List<String> cvs = Axis.names(grid.axes());
    Sheet sheet = new Sheet("panel", cvs.get(0), cvs.get(1), quantity);
    panels.forEach(
        (panel, field) -> {
          double lowest = Fields.min(field);
          IntStream.range(0, field.length)
              .forEach(
                  node ->
                      sheet.add(
                          panel, grid.point(node)[0], grid.point(node)[1], field[node] - lowest));
        });
    table(name, sheet);
    picture(name, () -> Pictures.maps(sheet, cvs.get(0), cvs.get(1), quantity, ceiling));
  }

  private void picture(String name, Supplier<byte[]> draw) {
    if (!Png.isPossible()) {
      notes.warn(
          "This Java has no fonts to draw with, so only the CSV files are written. Install"
              + " fontconfig and a font.");
      return;
    }
    byte[] bytes = draw.get();
    files.put(name + ".png", out -> out.write(bytes));
  }
}
