package org.optbias.internal.live.protocol;

import io.netty.buffer.ByteBuf;
import org.optbias.internal.numerics.Fields;

/**
 * One step of a walker, as the protocol and the journal hold it.
 *
 * @param step the engine's step
 * @param plan the id of the plan that acted; 0 for none
 * @param phase the phase in which it acted
 * @param flags any of {@link #BROKEN} and {@link #ARRIVED}
 * @param bias the energy that the walker felt
 * @param point the CVs
 */
public record Sample(long step, int plan, Phase phase, int flags, double bias, double[] point) {
  /** The sample does not continue the one before. */
  public static final int BROKEN = 1;

  /** The sample ends a passage. */
  public static final int ARRIVED = 2;

  public static int bytes(int cvs) {
    return 22 + 8 * cvs;
  }

  public static Sample read(ByteBuf in, int cvs) {
    long step = in.readLong();
    int plan = in.readInt();
    Phase phase = Phase.of(in.readUnsignedByte());
    if (phase == null) {
      throw new IllegalArgumentException("a sample has an unknown phase");
    }
    return new Sample(
        step,
        plan,
        phase,
        in.readUnsignedByte(),
        in.readDouble(),
        Fields.of(cvs, d -> in.readDouble()));
  }

  public void write(ByteBuf out) {
    out.writeLong(step).writeInt(plan).writeByte(phase.code()).writeByte(flags).writeDouble(bias);
    for (double value : point) {
      out.writeDouble(value);
    }
  }

  public boolean has(int flag) {
    return (flags & flag) != 0;
  }

  public Sample broken() {
    return new Sample(step, plan, phase, flags | BROKEN, bias, point);
  }
}
