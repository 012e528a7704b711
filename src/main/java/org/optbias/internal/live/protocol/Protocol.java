package org.optbias.internal.live.protocol;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.optbias.internal.formula.Syntax;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;

/** The message types, the limits and the encoding of docs/protocol.md. */
public final class Protocol {
  public static final int VERSION = 1;

  public static final int HELLO = 1;
  public static final int WELCOME = 2;
  public static final int REFUSAL = 3;
  public static final int SAMPLES = 4;
  public static final int ACK = 5;
  public static final int PLAN = 6;

  /** Bytes in a walker's frame, before and after it has shown the token. */
  public static final int LARGEST_HELLO = 16 << 10;

  public static final int LARGEST_FRAME = 256 << 10;

  /** Bytes of one walker that may wait for the disk before its socket is no longer read. */
  public static final int MOST_QUEUED = 64 << 10;

  /** Walkers that are connected at once, and that a folder ever sees. */
  public static final int MOST_CONNECTED = 1024;

  public static final int MOST_WALKERS = 20_000;

  /** Connections that have not shown the token. */
  public static final int MOST_WITHOUT_TOKEN = 1024;

  private Protocol() {}

  /** The bytes of a message or a journal entry, which start with its type. */
  public static ByteBuf message(int type) {
    return Unpooled.buffer().writeByte(type);
  }

  /** A message behind its length. */
  public static ByteBuf frame(ByteBuf message) {
    return Unpooled.buffer(4 + message.readableBytes())
        .writeInt(message.readableBytes())
        .writeBytes(message);
  }

  public static void writeText(ByteBuf out, String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    out.writeInt(bytes.length).writeBytes(bytes);
  }

  /** Reads text, and throws an IndexOutOfBoundsException if the message ends within it. */
  public static String readText(ByteBuf in) {
    int length = in.readInt();
    if (length < 0 || length > in.readableBytes()) {
      throw new IndexOutOfBoundsException("a text is longer than its message");
    }
    return in.readCharSequence(length, StandardCharsets.UTF_8).toString();
  }

  /** A region in the postfix form that the plug-in evaluates. */
  public static String postfix(Syntax syntax) {
    String word =
        switch (syntax.operator()) {
          case Syntax.NUMBER -> Double.toString(syntax.value().at(new double[0]));
          case Syntax.CV -> "$" + syntax.cvs().nextSetBit(0);
          case Syntax.NEGATION -> "neg";
          default -> syntax.operator();
        };
    return syntax.operands().stream()
            .map(operand -> postfix(operand) + " ")
            .collect(Collectors.joining())
        + word;
  }

  public static void writeGrid(ByteBuf out, Grid grid) {
    out.writeByte(grid.dimension());
    for (int d = 0; d < grid.dimension(); d++) {
      out.writeBoolean(grid.axis(d).periodic())
          .writeDouble(grid.axis(d).min())
          .writeDouble(grid.axis(d).max())
          .writeInt(grid.nodes(d));
    }
  }

  public static Grid readGrid(ByteBuf in, List<Axis> cvs) {
    int[] nodes = new int[in.readUnsignedByte()];
    List<Axis> axes = new ArrayList<>();
    for (int d = 0; d < nodes.length; d++) {
      axes.add(cvs.get(d).withEnds(in.skipBytes(1).readDouble(), in.readDouble()));
      nodes[d] = in.readInt();
    }
    return new Grid(axes, nodes);
  }
}
