package org.optbias.internal.live;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.nio.charset.StandardCharsets;
import java.util.stream.Collectors;
import org.optbias.internal.formula.Syntax;

/** The message types, the limits and the encoding of docs/protocol.md. */
final class Protocol {
  static final int VERSION = 1;

  static final int HELLO = 1;
  static final int WELCOME = 2;
  static final int REFUSAL = 3;
  static final int SAMPLES = 4;
  static final int ACK = 5;
  static final int PLAN = 6;

  /** Bytes in a walker's frame, before and after it has shown the token. */
  static final int LARGEST_HELLO = 16 << 10;

  static final int LARGEST_FRAME = 256 << 10;

  /** Bytes of one walker that may wait for the disk before its socket is no longer read. */
  static final int MOST_QUEUED = 64 << 10;

  /** Walkers that are connected at once, and that a folder ever sees. */
  static final int MOST_CONNECTED = 1024;

  static final int MOST_WALKERS = 20_000;

  /** Connections that have not shown the token. */
  static final int MOST_STRANGERS = 1024;

  private Protocol() {}

  /** The bytes of a message or a journal entry, which start with its type. */
  static ByteBuf message(int type) {
    return Unpooled.buffer().writeByte(type);
  }

  /** A message behind its length. */
  static ByteBuf frame(ByteBuf message) {
    return Unpooled.buffer(4 + message.readableBytes())
        .writeInt(message.readableBytes())
        .writeBytes(message);
  }

  static void writeText(ByteBuf out, String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    out.writeInt(bytes.length).writeBytes(bytes);
  }

  /** Reads text, and throws an IndexOutOfBoundsException if the message ends within it. */
  static String readText(ByteBuf in) {
    int length = in.readInt();
    if (length < 0 || length > in.readableBytes()) {
      throw new IndexOutOfBoundsException("a text is longer than its message");
    }
    return in.readCharSequence(length, StandardCharsets.UTF_8).toString();
  }

  /** A region in the postfix form that the plug-in evaluates. */
  static String postfix(Syntax syntax) {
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
}
