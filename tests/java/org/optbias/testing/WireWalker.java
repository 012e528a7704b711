package org.optbias.testing;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongFunction;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.JsonValue;

/** A walker on x and y that speaks docs/protocol.md, without the product's own codec. */
public final class WireWalker implements Closeable {
  /** The options of a server that takes such walkers. */
  public static final List<String> SERVER =
      List.of("--target", "x>0.8", "--min", "-1.7,-2.2", "--max", "1.7,2.2");

  private final Socket socket;
  private final DataInputStream in;
  private final String token;
  private int plan;
  private long acknowledged = -1;
  private String refusal = "";

  /** Connects to the server of a folder, and says nothing yet. */
  public WireWalker(Path folder) throws IOException {
    JsonValue connection = Json.read(folder.resolve("connection"));
    token = connection.get("token").text();
    socket = new Socket(InetAddress.getLoopbackAddress(), (int) connection.get("port").number());
    socket.setSoTimeout(120_000);
    in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
  }

  /** Greets as a walker that fits. */
  public WireWalker join(long id) throws IOException {
    return join(id, token, 1, "y");
  }

  /** Greets, and waits for the answer. */
  public WireWalker join(long id, String shown, double kt, String secondCv) throws IOException {
    ByteBuffer hello = ByteBuffer.allocate(1000).put((byte) 1).putShort((short) 1);
    text(hello, shown).putLong(id).putLong(id);
    text(text(hello, "<b>x</b>"), "").putDouble(0.01).putDouble(kt);
    text(text(hello, "kj/mol"), "ps").put((byte) 1).put((byte) 2);
    for (String cv : List.of("x", secondCv)) {
      text(text(text(hello, cv).put((byte) 0), ""), "");
    }
    frame(hello);
    int type = receive();
    while (type == 6) {
      type = receive();
    }
    return this;
  }

  private static ByteBuffer text(ByteBuffer out, String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    return out.putInt(bytes.length).put(bytes);
  }

  private void frame(ByteBuffer message) throws IOException {
    raw(
        ByteBuffer.allocate(4 + message.position())
            .putInt(message.position())
            .put(message.flip())
            .array());
  }

  public void raw(byte... bytes) throws IOException {
    socket.getOutputStream().write(bytes);
  }

  /** Sends the steps in a range, as if exploring without a bias. */
  public void send(long from, long to, LongFunction<double[]> point) throws IOException {
    int count = (int) (to - from);
    ByteBuffer message =
        ByteBuffer.allocate(13 + 38 * count).put((byte) 4).putLong(0).putInt(count);
    for (long step = from; step < to; step++) {
      double[] z = point.apply(step);
      message
          .putLong(step)
          .putInt(plan)
          .put((byte) (plan == 0 ? 0 : 1))
          .put((byte) 0)
          .putDouble(0)
          .putDouble(z[0])
          .putDouble(z[1]);
    }
    frame(message);
  }

  /** A point in the start's well that depends on the step alone. */
  public static double[] inWell(long step) {
    SplittableRandom random = new SplittableRandom(step);
    return new double[] {-1 + 0.1 * random.nextGaussian(), -0.5 + 0.3 * random.nextGaussian()};
  }

  /** Reads one message, and returns its type. */
  public int receive() throws IOException {
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    ByteBuffer message = ByteBuffer.wrap(bytes, 1, bytes.length - 1);
    switch (bytes[0]) {
      case 2 -> acknowledged = message.getLong(9);
      case 3 -> refusal = new String(bytes, 6, bytes.length - 6, StandardCharsets.UTF_8);
      case 5 -> acknowledged = message.getLong();
      default -> plan = message.getInt();
    }
    return bytes[0];
  }

  /** Reads what has arrived. */
  public void poll() throws IOException {
    while (in.available() > 0) {
      receive();
    }
  }

  /** Waits until the server has stored a step. */
  public void await(long step) throws IOException {
    while (acknowledged < step) {
      receive();
    }
  }

  public String token() {
    return token;
  }

  public long acknowledged() {
    return acknowledged;
  }

  public String refusal() {
    return refusal;
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
