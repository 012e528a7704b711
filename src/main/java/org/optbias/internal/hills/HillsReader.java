package org.optbias.internal.hills;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.optbias.InputException;
import org.optbias.internal.format.plumed.HillsColumns;
import org.optbias.internal.formula.Expression;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;

/** Turns a table into hills, and checks them. */
public final class HillsReader {
  /** PLUMED drops an axis on which a hill is no wider than this. */
  private static final double NO_WIDTH = 1e-20;

  /** Flat over any CV, and its square is still finite. */
  private static final double ENDLESS_WIDTH = 1e100;

  private HillsReader() {}

  /**
   * The hills in a table. The function gives each CV's axis, since other files may know its period.
   */
  public static Hills read(Table table, Function<String, Axis> axisOf, Notes notes) {
    List<String> cvs = HillsColumns.cvs(table.first().fields());
    if (cvs.size() > Limits.HILLS_CVS) {
      throw new InputException(
          table.file() + ": has " + cvs.size() + " CVs, and the limit is " + Limits.HILLS_CVS);
    }
    List<Axis> axes = cvs.stream().map(axisOf).toList();
    WildHills wild = new WildHills(table, axes);
    List<Hills> parts = new ArrayList<>();
    for (Block block : table.blocks()) {
      if (!block.has("height")
          || !Set.copyOf(HillsColumns.cvs(block.fields())).equals(Set.copyOf(cvs))) {
        throw new InputException(
            table.file()
                + ", line "
                + block.line()
                + ": the rows are no longer hills on "
                + Words.list(cvs)
                + "; split the file at that header");
      }
      int[] usable = usable(table, block, wild, notes);
      Hills part = part(table.file(), block, axes);
      if (usable.length > 0) {
        parts.add(usable.length < part.size() ? part.select(usable) : part);
      }
    }
    if (parts.isEmpty()) {
      throw new InputException(table.file() + ": has no hill with finite numbers; check the run");
    }
    Hills hills = Hills.join(parts);
    if (!table.fields().contains("biasf") && shrink(hills.height())) {
      notes.doubt(
          table.file()
              + ": the hills shrink as in a well-tempered run, but have no column biasf and are"
              + " taken as not tempered. Add that column, with the heights times biasf / (biasf -"
              + " 1) as METAD stores them.");
    }
    return hills;
  }

  /**
   * Whether the last tenth of the hills is a fifth lower than the first, which no rounding does.
   */
  private static boolean shrink(double[] heights) {
    int tenth = heights.length / 10;
    return Arrays.stream(heights, heights.length - tenth, heights.length).sum()
        < 0.8 * Arrays.stream(heights, 0, tenth).sum();
  }

  /** The rows that are sound hills. The others are named by their lines. */
  private static int[] usable(Table table, Block block, WildHills wild, Notes notes) {
    boolean[] usable = new boolean[block.rows()];
    Arrays.fill(usable, true);
    for (double[] column : block.columns().values()) {
      for (int row = 0; row < usable.length; row++) {
        usable[row] &= Double.isFinite(column[row]);
      }
    }
    int[] broken = Fields.members(Fields.where(usable.length, row -> !usable[row]));
    if (broken.length > 0) {
      notes.warn(
          table.place(block, broken[0])
              + ": "
              + Words.count(broken.length, "hill")
              + " with nan or inf left out"
              + (broken.length > 1 ? ", from this line on." : "."));
    }
    for (int row = 0; row < usable.length; row++) {
      String fault = usable[row] ? wild.fault(block, row) : "";
      if (!fault.isEmpty()) {
        // The first hill sets the scale of a tempered run, so it may be meant as it is.
        usable[row] = block.line() == table.first().line() && row == 0;
        notes.doubt(
            table.place(block, row)
                + ": this hill has "
                + fault
                + (usable[row] ? "" : ", and is left out")
                + ". If the line is damaged, repair or remove it; if the run blew"
                + " up there, cut its files before that time.");
      }
    }
    return Fields.members(usable);
  }

  private static Hills part(Path file, Block block, List<Axis> axes) {
    List<String> cvs = Axis.names(axes);
    boolean diagonal = block.fields().containsAll(HillsColumns.widths(cvs));
    List<String> widthNames =
        diagonal ? HillsColumns.widths(cvs) : HillsColumns.choleskyWidths(cvs);
    if (!block.fields().containsAll(widthNames)) {
      throw new InputException(
          file
              + ", line "
              + block.line()
              + ": the adaptive hills change the order of their CVs;"
              + " split the file at that header");
    }
    double[][] widths = block.columns(widthNames);
    for (int d = 0; d < cvs.size(); d++) {
      double[] width = widths[diagonal ? d : d * (d + 3) / 2];
      for (int i = 0; i < width.length; i++) {
        width[i] =
            Math.abs(width[i]) <= NO_WIDTH
                ? ENDLESS_WIDTH
                : diagonal ? Math.abs(width[i]) : width[i];
      }
    }
    double shape = Shape.of(block, file).code();
    return new Hills(
        file,
        axes,
        block.time(),
        block.columns(cvs),
        widths,
        block.column("height"),
        block.has("biasf") ? block.column("biasf") : Fields.of(block.rows(), i -> -1),
        block.has("clock") ? block.column("clock") : new double[0],
        Fields.of(block.rows(), i -> shape),
        new int[] {0},
        limit(block, "lower_int", Double.NEGATIVE_INFINITY),
        limit(block, "upper_int", Double.POSITIVE_INFINITY));
  }

  private static double limit(Block block, String key, double absent) {
    String text = block.constants().get(key);
    return text == null ? absent : Expression.constant(text);
  }
}
