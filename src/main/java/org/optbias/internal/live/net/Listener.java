package org.optbias.internal.live.net;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.timeout.ReadTimeoutHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.optbias.InputException;
import org.optbias.internal.live.protocol.Protocol;
import org.optbias.internal.live.protocol.Token;
import org.optbias.internal.live.state.EventLog;
import org.optbias.internal.live.state.Recorder;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/** The one port, for walkers and browsers alike, so that one tunnel serves both. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing depends on when a connection has closed.
public final class Listener implements AutoCloseable {
  /** A connection is closed after this long without the token, or without a byte. */
  private static final int TIMEOUT_SECONDS = 30;

  private final EventLoopGroup loop =
      new NioEventLoopGroup(1, new DefaultThreadFactory("optbias-network", true));
  private final Set<Channel> withoutToken = new LinkedHashSet<>();
  private final Recorder recorder;
  private final Token token;
  private final EventLog log;
  private final Map<String, Supplier<Object>> documents;

  /** The documents give the JSON for each path. */
  public Listener(
      Recorder recorder, Token token, EventLog log, Map<String, Supplier<Object>> documents) {
    this.recorder = recorder;
    this.token = token;
    this.log = log;
    this.documents = documents;
  }

  /** Makes an address known to walkers. */
  public interface Announcement<T> {
    T at(InetSocketAddress bound) throws IOException;
  }

  /**
   * Listens on the first of the ports that is free. Connections wait until the announcement is
   * made, so a walker that is refused for an old token then finds the new one.
   */
  public <T> T open(String host, List<Integer> ports, Announcement<T> announcement)
      throws IOException {
    ServerBootstrap bootstrap =
        new ServerBootstrap()
            .group(loop)
            .channel(NioServerSocketChannel.class)
            .option(ChannelOption.SO_BACKLOG, Protocol.MOST_CONNECTED)
            .option(ChannelOption.SO_REUSEADDR, true)
            .option(ChannelOption.AUTO_READ, false)
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    receive(channel);
                  }
                });
    String reason = "";
    for (int port : ports) {
      InetSocketAddress address = new InetSocketAddress(host, port);
      ChannelFuture bound = bootstrap.bind(address).awaitUninterruptibly();
      if (bound.isSuccess()) {
        int chosen = ((InetSocketAddress) bound.channel().localAddress()).getPort();
        T announced = announcement.at(new InetSocketAddress(address.getAddress(), chosen));
        bound.channel().config().setAutoRead(true);
        return announced;
      }
      reason =
          "port "
              + port
              + " ("
              + (address.isUnresolved() ? "no such host" : bound.cause().getMessage())
              + ")";
    }
    throw new InputException(
        "cannot listen on "
            + Words.quote(host)
            + ", "
            + reason
            + "; check "
            + Setting.LISTEN
            + " and "
            + Setting.PORT);
  }

  /**
   * The oldest connection without a token makes room, so that idle connections cannot lock walkers
   * out.
   */
  private void receive(Channel channel) {
    if (withoutToken.size() >= Protocol.MOST_WITHOUT_TOKEN) {
      withoutToken.iterator().next().close();
    }
    withoutToken.add(channel);
    var deadline =
        channel.eventLoop().schedule(() -> channel.close(), TIMEOUT_SECONDS, TimeUnit.SECONDS);
    Runnable stopWaiting =
        () -> {
          withoutToken.remove(channel);
          deadline.cancel(false);
        };
    channel.closeFuture().addListener(closed -> stopWaiting.run());
    channel
        .pipeline()
        .addLast(new ReadTimeoutHandler(TIMEOUT_SECONDS), new HttpOrWalker(stopWaiting));
  }

  /** A request starts with a capital letter, and a frame with the high byte of its length. */
  private final class HttpOrWalker extends ByteToMessageDecoder {
    private final Runnable trusted;

    HttpOrWalker(Runnable trusted) {
      this.trusted = trusted;
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
      int first = in.getByte(in.readerIndex());
      if (first >= 'A' && first <= 'Z') {
        context.pipeline().addLast(new HttpServerCodec(), new StatusPage(token, documents));
      } else {
        context
            .pipeline()
            .addLast(new WalkerSession(context.channel(), recorder, token, log, trusted));
      }
      context.pipeline().remove(this);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      context.close();
    }
  }

  @Override
  public void close() {
    loop.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
  }
}
