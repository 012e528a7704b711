package org.optbias.internal.live.protocol;

import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.optbias.InputException;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Units;
import org.optbias.internal.reweight.ServedTable;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Words;

/**
 * What all walkers of one server must agree on.
 *
 * @param axes the CVs, in the order of ARG
 * @param kt the thermal energy
 * @param units the units of the walkers' PLUMED
 */
public record SimulatedSystem(List<Axis> axes, double kt, Units units) {
  /** Engines and PLUMED differ in Boltzmann's constant by less than this. */
  private static final double SAME_KT = 1e-4;

  public static SimulatedSystem read(ByteBuf in) {
    double kt = in.readDouble();
    Units units = new Units(Protocol.readText(in), Protocol.readText(in), in.readBoolean());
    List<Axis> axes = new ArrayList<>();
    for (int count = in.readUnsignedByte(); count > 0; count--) {
      String name = Protocol.readText(in);
      boolean periodic = in.readBoolean();
      String min = Protocol.readText(in);
      String max = Protocol.readText(in);
      if (!name.matches("[^\\s\\p{Cntrl}#{}]{1,200}")
          || ServedTable.isReserved(name)
          || Axis.names(axes).contains(name)) {
        throw new InputException(
            "a CV cannot be called " + Words.quote(name) + " in a COLVAR; give it another label");
      }
      axes.add(
          periodic
              ? Axis.periodic(name, min.replaceAll("\\s", ""), max.replaceAll("\\s", ""))
              : Axis.open(name));
    }
    if (axes.isEmpty() || axes.size() > Limits.MODEL_CVS || !(kt > 0 && Double.isFinite(kt))) {
      throw new InputException(
          "a walker needs 1 to " + Limits.MODEL_CVS + " CVs and a positive temperature");
    }
    return new SimulatedSystem(List.copyOf(axes), kt, units);
  }

  public void write(ByteBuf out) {
    out.writeDouble(kt);
    Protocol.writeText(out, units.energy());
    Protocol.writeText(out, units.time());
    out.writeBoolean(units.natural()).writeByte(axes.size());
    for (Axis axis : axes) {
      Protocol.writeText(out, axis.name());
      out.writeBoolean(axis.periodic());
      Protocol.writeText(out, axis.periodic() ? axis.minText() : "");
      Protocol.writeText(out, axis.periodic() ? axis.maxText() : "");
    }
  }

  /** Refuses another system. The two names say whose each is, as in "the server". */
  public void require(String name, SimulatedSystem other, String otherName) {
    boolean sameCvs =
        Axis.names(axes).equals(Axis.names(other.axes))
            && IntStream.range(0, axes.size())
                .allMatch(d -> sameDomain(axes.get(d), other.axes.get(d)));
    if (!sameCvs) {
      throw new InputException(
          otherName
              + " has the CVs "
              + other.cvs()
              + ", but "
              + name
              + " has "
              + cvs()
              + "; use the same CVs in the same order");
    }
    // A run's files need not show that its units were natural, and kT is compared anyway.
    if (!units.sameAs(new Units(other.units.energy(), other.units.time(), units.natural()))) {
      throw new InputException(
          otherName
              + " has the units "
              + other.unitNames()
              + ", but "
              + name
              + " has "
              + unitNames()
              + "; use the same UNITS");
    }
    if (!(Math.abs(other.kt / kt - 1) < SAME_KT)) {
      throw new InputException(
          otherName
              + " has the temperature "
              + other.units.describeKt(other.kt)
              + ", but "
              + name
              + " has "
              + units.describeKt(kt)
              + "; use one server for each temperature");
    }
  }

  private static boolean sameDomain(Axis first, Axis second) {
    return first.samePeriod(second)
        && (!first.periodic() || Math.abs(first.min() - second.min()) < 1e-5 * first.length());
  }

  private String cvs() {
    return Words.list(axes.stream().map(Axis::describe).toList());
  }

  private String unitNames() {
    return units.energy() + " and " + units.time();
  }
}
