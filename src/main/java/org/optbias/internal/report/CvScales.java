package org.optbias.internal.report;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.format.plumed.Action;
import org.optbias.internal.format.plumed.PlumedInput;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Units;
import org.optbias.internal.plot.Scale;

/** The axes on which CVs are drawn, with whatever is known of their units. */
public final class CvScales {
  private static final Set<String> ANGLES = Set.of("TORSION", "ANGLE");
  private static final Set<String> LENGTHS =
      Set.of("DISTANCE", "POSITION", "GYRATION", "RMSD", "DRMSD");

  private CvScales() {}

  /** Without an input, only a period tells that a CV is an angle. */
  public static List<Scale> of(List<Axis> axes) {
    return axes.stream().map(axis -> Scale.cv(axis, "")).toList();
  }

  /** With the units that the actions of a PLUMED input imply, if there is one. */
  public static List<Scale> of(List<Axis> axes, @Nullable PlumedInput input, Units units) {
    return input == null
        ? of(axes)
        : axes.stream().map(axis -> Scale.cv(axis, unit(axis, input, units))).toList();
  }

  private static String unit(Axis axis, PlumedInput input, Units units) {
    String action =
        input.actions().stream()
            .filter(one -> one.defines(axis.name()))
            .findFirst()
            .map(Action::name)
            .orElse("");
    if (ANGLES.contains(action)) {
      return "rad";
    }
    String length = input.lengthUnit();
    return LENGTHS.contains(action) && !units.natural() && length.matches("\\p{L}+")
        ? length.replaceFirst("^A$", "\u00c5")
        : "";
  }

  /** A point as the axes show it. */
  public static String describe(List<Scale> cvs, double[] point) {
    return IntStream.range(0, point.length)
        .mapToObj(d -> cvs.get(d).describe(point[d]))
        .collect(Collectors.joining(", "));
  }
}
