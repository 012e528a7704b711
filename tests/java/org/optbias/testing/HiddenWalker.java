package org.optbias.testing;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.optbias.OptimalBias;
import org.optbias.Run;
import org.optbias.Server;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Spline;
import org.optbias.internal.grid.Units;
import org.optbias.internal.live.protocol.Phase;
import org.optbias.internal.live.protocol.Plan;
import org.optbias.internal.live.protocol.Protocol;
import org.optbias.internal.live.protocol.Sample;
import org.optbias.internal.live.protocol.SimulatedSystem;

/**
 * A system with hidden motion that obeys a server as the plug-in does, in a thread of its own until
 * the server hangs up. Its steps are the system's rows.
 */
public final class HiddenWalker implements AutoCloseable {
  /** The server's range on either side of 0. */
  public static final double RANGE = 1.6;

  private static final List<Axis> AXES = List.of(Axis.open("x"));
  private static final double ROW = HiddenMotion.STEP * HiddenMotion.STRIDE;
  private static final int DRIVEN_PACE = 10;
  private static final int BATCH = 500;

  private final HiddenMotion.Walker motion;
  private final Socket socket;
  private final DataInputStream in;
  private final Thread thread;
  private final int share;
  private final List<Sample> unsent = new ArrayList<>();
  private Plan plan;
  private double[][] tables;
  private Phase phase = Phase.WAITING;
  private double rested = Double.POSITIVE_INFINITY;
  private long step;
  private int arrivals;

  /**
   * Starts a walker for the server of a folder. It claims the input beside that folder.
   *
   * @param share the arrivals under one plan after which it slows down. It is a million times
   *     quicker than MD, and would otherwise make many more than the server asks for.
   */
  public HiddenWalker(HiddenMotion system, Path folder, long seed, int share) throws IOException {
    this.share = share;
    motion = new HiddenMotion.Walker(system, HiddenMotion.tabulate(x -> 0), seed);
    JsonValue connection = Json.read(folder.resolve("connection"));
    socket = new Socket(InetAddress.getLoopbackAddress(), (int) connection.get("port").number());
    socket.setTcpNoDelay(true);
    in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
    ByteBuf hello = Protocol.message(Protocol.HELLO).writeShort(1);
    Protocol.writeText(hello, connection.get("token").text());
    Protocol.writeText(hello.writeLong(seed).writeLong(seed), system.name());
    Protocol.writeText(hello, folder.resolveSibling("plumed.dat").toString());
    new SimulatedSystem(AXES, 1, new Units("kj/mol", "ps", true)).write(hello.writeDouble(ROW));
    exchange(hello);
    thread = new Thread(this::walk);
    thread.start();
  }

  private void walk() {
    try {
      while (true) {
        int before = arrivals;
        while (unsent.size() < BATCH && (arrivals < share || arrivals == before)) {
          advance();
        }
        if (phase == Phase.EXPLORING || (arrivals >= share && arrivals > before)) {
          Thread.sleep(phase == Phase.EXPLORING ? 5 : 150);
        }
        ByteBuf message = Protocol.message(Protocol.SAMPLES).writeLong(0).writeInt(unsent.size());
        unsent.forEach(sample -> sample.write(message));
        unsent.clear();
        exchange(message);
      }
    } catch (IOException | InterruptedException serverIsGone) {
      unsent.clear();
    }
  }

  private void advance() {
    motion.advance();
    step++;
    double[] point = {motion.x()};
    boolean arrived = phase.drives() && plan.leg(phase).region().contains(point);
    if (arrived && phase == Phase.BACK) {
      rested = Math.min(rested, step * ROW + plan.rest());
      arrived = step * ROW >= rested;
    }
    if (arrived || !phase.drives() || step % DRIVEN_PACE == 0) {
      unsent.add(
          new Sample(step, plan.id(), phase, arrived ? Sample.ARRIVED : 0, motion.bias(), point));
    }
    if (arrived) {
      arrivals += phase == Phase.TOWARD ? 1 : 0;
      turn(phase == Phase.TOWARD ? Phase.BACK : Phase.TOWARD);
    }
  }

  private void turn(Phase next) {
    phase = next;
    rested = Double.POSITIVE_INFINITY;
    motion.feel(tables[next == Phase.BACK ? 1 : 0]);
  }

  /** Sends a message, and takes plans until the answer comes and it has one. */
  private void exchange(ByteBuf message) throws IOException {
    ByteBuf frame = Protocol.frame(message);
    frame.readBytes(socket.getOutputStream(), frame.readableBytes());
    for (boolean answered = false; !answered || plan == null; ) {
      ByteBuf reply = Unpooled.wrappedBuffer(in.readNBytes(in.readInt()));
      if (reply.readByte() == Protocol.PLAN) {
        plan = Plan.read(reply, AXES, "");
        tables = plan.legs().stream().map(this::tabulate).toArray(double[][]::new);
        arrivals = 0;
        turn(plan.drives() ? Phase.BACK : Phase.EXPLORING);
      } else {
        answered = true;
      }
    }
  }

  private double[] tabulate(Plan.Leg leg) {
    Spline spline = new Spline(plan.grid(), leg.bias());
    return HiddenMotion.tabulate(x -> spline.evaluate(new double[] {x}, new double[1]));
  }

  @Override
  public void close() throws IOException {
    socket.close();
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** A server that climbs a ladder for such walkers. */
  public static Server server(Path folder) {
    return OptimalBias.toward(HiddenMotion.TARGET)
        .range(new double[] {-RANGE}, new double[] {RANGE})
        .start(-1)
        .server(Run.ofWalkers(), folder)
        .ladder();
  }

  /** Runs two walkers until a server that wants so many passages on a rung has finished. */
  @SuppressWarnings("try") // The walkers only have to run.
  public static JsonValue finish(
      HiddenMotion system, Server server, Path folder, long seed, int passages)
      throws IOException, InterruptedException {
    try (HiddenWalker first = new HiddenWalker(system, folder, 2 * seed + 1, passages / 2);
        HiddenWalker second = new HiddenWalker(system, folder, 2 * seed + 2, passages / 2)) {
      server.await();
    }
    return Json.parse(server.stop().json(), "status");
  }
}
