package org.optbias.internal.format.gromacs;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Words;

/** A tabulated bond, angle or dihedral. GROMACS reads it in nm or degrees, and in kJ/mol. */
public final class BondedTable {
  /** The table's number, which is unlikely to be one that the topology already uses. */
  private static final int NUMBER = 90;

  /** The table has this many intervals on the model's range. */
  private static final int INTERVALS = 3600;

  private static final int MOST_INTERVALS = 200_000;

  private final Coordinate coordinate;
  private final double first;
  private final double spacing;
  private final int intervals;
  private final DoubleUnaryOperator energy;

  /** The table of an energy on a CV. A distance is tabulated to twice the system's diameter. */
  public BondedTable(
      Coordinate coordinate, Axis axis, double diameter, ToDoubleFunction<double[]> energy) {
    this.coordinate = coordinate;
    double unit = coordinate.isDistance() ? coordinate.unit() : Math.toDegrees(1);
    first = coordinate.isTorsion() ? -180 : 0;
    double length =
        coordinate.isDistance() ? 2 * Math.max(diameter, axis.max() * unit) : 180 - first;
    intervals =
        coordinate.isDistance()
            ? (int) Math.min(MOST_INTERVALS, INTERVALS * length / (axis.length() * unit))
            : INTERVALS;
    spacing = length / intervals;
    // mdrun works in single precision, so the grid's lift is taken off.
    double lowest =
        Fields.min(
            Fields.of(
                INTERVALS,
                k ->
                    energy.applyAsDouble(
                        new double[] {axis.min() + k * axis.length() / INTERVALS})));
    this.energy = x -> energy.applyAsDouble(new double[] {x / unit}) - lowest;
  }

  public String name() {
    return "table_"
        + (coordinate.isDistance() ? "b" : coordinate.isTorsion() ? "d" : "a")
        + NUMBER
        + ".xvg";
  }

  /** The lines that apply the table. */
  public List<String> term() {
    return term(coordinate.numbers(), 1);
  }

  /**
   * A term of no strength for any molecule, since mdrun loads only the tables that a molecule
   * names.
   */
  public List<String> idleTerm() {
    return term(
        IntStream.rangeClosed(1, coordinate.atoms().size())
            .mapToObj(Integer::toString)
            .collect(Collectors.joining(" ")),
        0);
  }

  /** A bond of type 9 makes no exclusions. */
  private List<String> term(String atoms, int strength) {
    return List.of(
        coordinate.isDistance()
            ? "[ bonds ]"
            : coordinate.isTorsion() ? "[ dihedrals ]" : "[ angles ]",
        atoms + (coordinate.isDistance() ? " 9 " : " 8 ") + NUMBER + " " + strength);
  }

  /** Rows of the coordinate, the energy and the force. */
  public String text() {
    StringBuilder text = new StringBuilder();
    double h = spacing / 100;
    for (int k = 0; k <= intervals; k++) {
      double x = first + k * spacing;
      double force = (energy.applyAsDouble(x - h) - energy.applyAsDouble(x + h)) / (2 * h);
      text.append(
          Words.number(x, 12)
              + " "
              + Words.number(energy.applyAsDouble(x), 12)
              + " "
              + Words.number(force, 9)
              + "\n");
    }
    return text.toString();
  }
}
