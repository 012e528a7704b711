package org.optbias.internal.live.net;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.live.protocol.Hello;
import org.optbias.internal.live.protocol.Protocol;
import org.optbias.internal.live.protocol.Token;
import org.optbias.internal.live.state.EventLog;
import org.optbias.internal.live.state.Recorder;

/**
 * One walker's connection: frames, the token and flow control. Its state belongs to the channel's
 * thread.
 */
@SuppressWarnings(
    "FutureReturnValueIgnored") // A failed write closes the channel, which is all there is to do.
final class WalkerSession extends ByteToMessageDecoder implements Recorder.Connection {
  private final Channel channel;
  private final Recorder recorder;
  private final Token token;
  private final EventLog log;
  private final Runnable trusted;
  private boolean greeted;
  private boolean welcomed;
  private boolean refused;
  private int queued;
  private @Nullable ByteBuf waitingPlan;
  private @Nullable Long waitingAck;

  /** The callback runs once the walker has shown the token. */
  WalkerSession(Channel channel, Recorder recorder, Token token, EventLog log, Runnable trusted) {
    this.channel = channel;
    this.recorder = recorder;
    this.token = token;
    this.log = log;
    this.trusted = trusted;
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    if (refused) {
      in.skipBytes(in.readableBytes());
      return;
    }
    if (in.readableBytes() < 4) {
      return;
    }
    long length = in.getUnsignedInt(in.readerIndex());
    int largest = greeted ? Protocol.LARGEST_FRAME : Protocol.LARGEST_HELLO;
    if (length == 0 || length > largest) {
      hangUp("a frame must have 1 to " + largest + " bytes, not " + length);
    } else if (in.readableBytes() >= 4 + length) {
      byte[] message = new byte[(int) length];
      in.skipBytes(4).readBytes(message);
      take(Unpooled.wrappedBuffer(message));
    }
  }

  private void take(ByteBuf message) {
    int type = message.readUnsignedByte();
    try {
      if (type == Protocol.HELLO && !greeted) {
        greet(message);
      } else if (type == Protocol.SAMPLES && greeted && message.isReadable()) {
        queued += message.readableBytes();
        channel.config().setAutoRead(queued < Protocol.MOST_QUEUED);
        recorder.submit(this, message);
      } else {
        hangUp("a message of type " + type + " is out of place");
      }
    } catch (IndexOutOfBoundsException e) {
      hangUp("a message is cut short");
    } catch (InputException e) {
      String reason = String.valueOf(e.getMessage());
      log.refused("at " + ((InetSocketAddress) channel.remoteAddress()).getHostString(), reason);
      hangUp(reason);
    }
  }

  private void greet(ByteBuf message) {
    int version = message.readUnsignedShort();
    if (!token.matches(Protocol.readText(message))) {
      throw new InputException(
          "the token is wrong; check that CONNECTION names this server's file");
    }
    if (version != Protocol.VERSION) {
      throw new InputException(
          "the plug-in speaks protocol "
              + version
              + " and the server "
              + Protocol.VERSION
              + "; build the plug-in from the server's release");
    }
    Hello hello = Hello.read(message);
    greeted = true;
    trusted.run();
    recorder.join(this, hello);
  }

  /** A refusal in place of the welcome is a lasting one, which stops a new walker's job. */
  private void hangUp(String reason) {
    refused = true;
    ByteBuf message = Protocol.message(Protocol.REFUSAL).writeBoolean(!welcomed);
    Protocol.writeText(message, reason);
    channel.writeAndFlush(Protocol.frame(message)).addListener(ChannelFutureListener.CLOSE);
    channel.eventLoop().schedule(() -> channel.close(), 1, TimeUnit.SECONDS);
  }

  /**
   * Only the newest plan and acknowledgement wait, so a walker that does not read costs no memory.
   */
  private void sendWaiting() {
    if (waitingAck != null && channel.isWritable()) {
      long step = waitingAck;
      waitingAck = null;
      channel.writeAndFlush(Protocol.frame(Protocol.message(Protocol.ACK).writeLong(step)));
    }
    if (waitingPlan != null && channel.isWritable()) {
      ByteBuf frame = waitingPlan;
      waitingPlan = null;
      channel.writeAndFlush(frame.duplicate());
    }
  }

  private void later(Runnable task) {
    try {
      channel.eventLoop().execute(task);
    } catch (RejectedExecutionException stopped) {
      // The server is closing, and the walker will send again what was not acknowledged.
    }
  }

  @Override
  public void welcome(long walker, long lastStep) {
    later(
        () -> {
          welcomed = true;
          channel.writeAndFlush(
              Protocol.frame(
                  Protocol.message(Protocol.WELCOME).writeLong(walker).writeLong(lastStep)));
        });
  }

  @Override
  public void refuse(String reason) {
    later(() -> hangUp(reason));
  }

  @Override
  public void acknowledge(long lastStep, int bytes) {
    later(
        () -> {
          queued -= bytes;
          channel.config().setAutoRead(queued < Protocol.MOST_QUEUED);
          waitingAck = lastStep;
          sendWaiting();
        });
  }

  @Override
  public void offer(ByteBuf frame) {
    later(
        () -> {
          waitingPlan = frame;
          sendWaiting();
        });
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    sendWaiting();
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) throws Exception {
    super.channelInactive(context);
    if (greeted) {
      recorder.leave(this);
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    channel.close();
  }
}
