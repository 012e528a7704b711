package org.optbias.internal.hills;

import java.nio.file.Path;
import java.util.ArrayList;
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
      Hills part = part(table.file(), block, axes);
      int[] finite = Fields.members(Fields.where(part.size(), hill -> isFinite(part, hill)));
      if (finite.length < part.size()) {
        notes.warn(
            table.file()
                + ": "
                + Words.count(part.size() - finite.length, "hill")
                + " with nan or inf left out, from line "
                + block.line()
                + " on.");
      }
      if (finite.length > 0) {
        parts.add(finite.length < part.size() ? part.select(finite) : part);
      }
    }
    if (parts.isEmpty()) {
      throw new InputException(table.file() + ": has no hill with finite numbers; check the run");
    }
    return Hills.join(parts);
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

  private static boolean isFinite(Hills hills, int hill) {
    double sum = hills.time()[hill] + hills.height()[hill] + hills.biasFactor()[hill];
    for (double[] column : hills.centres()) {
      sum += column[hill];
    }
    for (double[] column : hills.widths()) {
      sum += column[hill];
    }
    return Double.isFinite(sum);
  }
}
