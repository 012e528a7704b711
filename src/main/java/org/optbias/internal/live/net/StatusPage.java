package org.optbias.internal.live.net;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.optbias.internal.files.Json;
import org.optbias.internal.live.protocol.Token;
import org.optbias.internal.report.Page;
import org.optbias.internal.support.Words;

/** Answers one HTTP request: the page, or a JSON document. All of them need the token. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing depends on when a connection has closed.
final class StatusPage extends SimpleChannelInboundHandler<HttpObject> {
  private static final String BODY =
      """
      <p id="link" class="hint"></p>
      <div class="box"><section><p><strong id="verdict"></strong> <span id="phase"></span></p>
      <ul id="doubts" class="doubts"></ul><dl id="facts"></dl></section></div>
      <div class="box distrust"><h2>What to distrust</h2><ul id="warnings"></ul></div>
      <h2>Free energy</h2><div id="figures" class="figures"></div>
      <h2>Walkers</h2><div id="walkers" class="table"></div>
      <h2>Latest passages</h2><div id="passages" class="table"></div>
      """;

  private final Token token;
  private final Map<String, Supplier<Object>> documents;
  private boolean answered;

  StatusPage(Token token, Map<String, Supplier<Object>> documents) {
    this.token = token;
    this.documents = documents;
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, HttpObject message) {
    if (message instanceof HttpRequest request && !answered) {
      answered = true;
      context.writeAndFlush(answer(request)).addListener(ChannelFutureListener.CLOSE);
    }
  }

  private FullHttpResponse answer(HttpRequest request) {
    QueryStringDecoder uri = new QueryStringDecoder(request.uri());
    String shown =
        uri.parameters()
            .getOrDefault(
                "token",
                List.of(
                    request
                        .headers()
                        .get("Authorization", "")
                        .replaceFirst("(?i)^(bearer|token) +", "")))
            .get(0);
    if (request.decoderResult().isFailure() || !token.matches(shown)) {
      return response(
          HttpResponseStatus.FORBIDDEN,
          "text/plain",
          "Open the url in the server's connection file; it has the token.\n");
    }
    if (!request.method().equals(HttpMethod.GET)) {
      return response(HttpResponseStatus.METHOD_NOT_ALLOWED, "text/plain", "Only GET is served.\n");
    }
    if (uri.path().equals("/")) {
      return response(
          HttpResponseStatus.OK,
          "text/html",
          Page.of("optbias serve", BODY, "/org/optbias/internal/live/net/status.js"));
    }
    Supplier<Object> document = documents.get(uri.path());
    return document == null
        ? response(
            HttpResponseStatus.NOT_FOUND,
            "text/plain",
            "The paths are /, " + Words.list(new TreeSet<>(documents.keySet())) + ".\n")
        : response(HttpResponseStatus.OK, "application/json", Json.text(document.get()));
  }

  private static FullHttpResponse response(HttpResponseStatus status, String type, String body) {
    FullHttpResponse response =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1, status, Unpooled.copiedBuffer(body, StandardCharsets.UTF_8));
    response
        .headers()
        .set("Content-Type", type + "; charset=utf-8")
        .set("Content-Length", response.content().readableBytes())
        .set("Connection", "close")
        .set("Cache-Control", "no-store")
        .set("Referrer-Policy", "no-referrer")
        .set("X-Content-Type-Options", "nosniff")
        .set("X-Frame-Options", "DENY");
    return response;
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    context.close();
  }
}
