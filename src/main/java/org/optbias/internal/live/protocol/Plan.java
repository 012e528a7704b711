package org.optbias.internal.live.protocol;

import io.netty.buffer.ByteBuf;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Region;
import org.optbias.internal.numerics.Fields;

/**
 * One version of the bias. Walkers feel the cubic spline through its nodes.
 *
 * @param id a random number, so that samples from another server's plans are recognised
 * @param grid the nodes
 * @param legs one for exploring; for driving, the one toward the target and the one back
 * @param rest how long a walker stays under the return bias after it has first reached the start
 * @param settingsKey for driving, the settings that it follows from
 * @param rung its number on a flooding ladder, from 1; 0 if it is on none
 */
public record Plan(int id, Grid grid, List<Leg> legs, double rest, String settingsKey, int rung) {
  private static final SecureRandom RANDOM = new SecureRandom();

  /**
   * A bias and the region that it leads to.
   *
   * @param region the target, or the start region
   * @param bias V / kT on the nodes
   */
  public record Leg(Region region, double[] bias) {}

  /** What acts on a walker that has had no plan yet. */
  public static Plan none(Grid grid, Region target) {
    return new Plan(0, grid, List.of(new Leg(target, new double[grid.size()])), 0, "", 0);
  }

  public static Plan exploring(Grid grid, Region target, double[] bias) {
    return new Plan(newId(), grid, List.of(new Leg(target, bias)), 0, "", 0);
  }

  public static Plan driving(Grid grid, Leg toward, Leg back, double rest, String settingsKey) {
    return new Plan(newId(), grid, List.of(toward, back), rest, settingsKey, 0);
  }

  /** The same plan as a rung of a ladder. */
  public Plan asRung(int number) {
    return new Plan(id, grid, legs, rest, settingsKey, number);
  }

  /** A new plan with the same biases. */
  public Plan again(double newRest) {
    return new Plan(newId(), grid, legs, newRest, settingsKey, rung);
  }

  /** Whether both are the same rung of one ladder, with the same rest. */
  public boolean repeats(Plan other) {
    return rung == other.rung && rest == other.rest && settingsKey.equals(other.settingsKey);
  }

  private static int newId() {
    return RANDOM.nextInt(1, Integer.MAX_VALUE);
  }

  public boolean drives() {
    return legs.size() == 2;
  }

  public Leg leg(Phase phase) {
    return legs.get(phase == Phase.BACK ? 1 : 0);
  }

  /** Writes the body of a PLAN message, in energy units. */
  public ByteBuf write(ByteBuf out, double kt) {
    out.writeInt(id).writeDouble(kt).writeDouble(rest);
    Protocol.writeGrid(out, grid);
    out.writeByte(legs.size());
    for (Leg leg : legs) {
      Protocol.writeText(out, leg.region().text());
      Protocol.writeText(out, Protocol.postfix(leg.region().syntax()));
      Arrays.stream(leg.bias()).forEach(value -> out.writeDouble(kt * value));
    }
    return out;
  }

  public static Plan read(ByteBuf in, List<Axis> cvs, String settingsKey) {
    int id = in.readInt();
    double kt = in.readDouble();
    double rest = in.readDouble();
    Grid grid = Protocol.readGrid(in, cvs);
    List<Leg> legs = new ArrayList<>();
    for (int count = in.readUnsignedByte(); count > 0; count--) {
      Region region = new Region(Protocol.readText(in), grid.axes());
      Protocol.readText(in);
      legs.add(new Leg(region, Fields.of(grid.size(), node -> in.readDouble() / kt)));
    }
    return new Plan(id, grid, legs, rest, settingsKey, 0);
  }
}
