package org.optbias.internal.live.protocol;

import io.netty.buffer.ByteBuf;
import org.optbias.InputException;

/**
 * What a walker says of itself, after the token.
 *
 * @param walker its identity, which a restart keeps
 * @param process a number that differs between processes
 * @param name its host and folder, for people
 * @param input the path of its PLUMED input
 * @param timestep the time of one step
 * @param system its CVs, temperature and units
 */
public record Hello(
    long walker, long process, String name, String input, double timestep, SimulatedSystem system) {
  public static Hello read(ByteBuf in) {
    Hello hello =
        new Hello(
            in.readLong(),
            in.readLong(),
            Protocol.readText(in).replaceAll("\\p{Cntrl}", "?"),
            Protocol.readText(in),
            in.readDouble(),
            SimulatedSystem.read(in));
    if (!(hello.timestep > 0 && hello.timestep < 1e30)) {
      throw new InputException("the engine passes no time step, and passages need one");
    }
    return hello;
  }
}
