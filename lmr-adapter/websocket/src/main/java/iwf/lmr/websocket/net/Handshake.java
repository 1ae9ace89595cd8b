package iwf.lmr.websocket.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.websocketx.WebSocketDecoderConfig;
import io.netty.handler.codec.http.websocketx.WebSocketFrameAggregator;
import io.netty.handler.codec.http.websocketx.WebSocketHandshakeException;
import io.netty.handler.codec.http.websocketx.WebSocketServerHandshaker13;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;

/** Turns a connection's one HTTP request into a WebSocket (RFC 6455 4.2), if it has the token. */
final class Handshake extends SimpleChannelInboundHandler<FullHttpRequest> {
  private static final String SUBPROTOCOL = "iwf";
  private static final String WEBSOCKET_VERSION = "13";
  private static final WebSocketDecoderConfig FRAMES =
      WebSocketDecoderConfig.newBuilder().maxFramePayloadLength(Connection.MAX_MESSAGE).build();

  private final Token token;
  private final Lobby lobby;
  private final Inbox inbox;
  private final Connection.Listener listener;
  private boolean refused;

  Handshake(Token token, Lobby lobby, Inbox inbox, Connection.Listener listener) {
    this.token = token;
    this.lobby = lobby;
    this.inbox = inbox;
    this.listener = listener;
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) {
    if (refused) {
      return;
    }
    HttpHeaders headers = request.headers();
    List<String> offered =
        headers.getAll(HttpHeaderNames.SEC_WEBSOCKET_PROTOCOL).stream()
            .flatMap(header -> Stream.of(header.split(",")))
            .map(String::strip)
            .toList();
    if (request.decoderResult().isFailure()) {
      refuse(
          context,
          HttpResponseStatus.BAD_REQUEST,
          "bad-handshake",
          "the request is not HTTP, or is too long");
    } else if (!token.isInHeader(headers.get(HttpHeaderNames.AUTHORIZATION, ""))
        && !token.isAmong(offered)) {
      refuse(
          context,
          HttpResponseStatus.UNAUTHORIZED,
          "unauthorized",
          "the token is missing or wrong");
    } else if (!WEBSOCKET_VERSION.equals(headers.get(HttpHeaderNames.SEC_WEBSOCKET_VERSION))) {
      refuse(
          context,
          HttpResponseStatus.UPGRADE_REQUIRED,
          "bad-handshake",
          "the request is not for a WebSocket of version 13");
    } else if (inbox.isFull()) {
      refuse(
          context,
          HttpResponseStatus.SERVICE_UNAVAILABLE,
          "adapter-overloaded",
          "the adapter is overloaded");
    } else {
      // Netty would log a subprotocol that it does not know, and one of them holds the token.
      headers.remove(HttpHeaderNames.SEC_WEBSOCKET_PROTOCOL);
      if (offered.contains(SUBPROTOCOL)) {
        headers.set(HttpHeaderNames.SEC_WEBSOCKET_PROTOCOL, SUBPROTOCOL);
      }
      upgrade(context, request);
    }
  }

  private void upgrade(ChannelHandlerContext context, FullHttpRequest request) {
    try {
      var unused =
          new WebSocketServerHandshaker13("", SUBPROTOCOL, FRAMES)
              .handshake(context.channel(), request);
    } catch (WebSocketHandshakeException e) {
      refuse(
          context,
          HttpResponseStatus.BAD_REQUEST,
          "bad-handshake",
          "the request is not a GET with Upgrade, Connection and Sec-WebSocket-Key");
      return;
    }
    context
        .pipeline()
        .addLast(new WebSocketFrameAggregator(Connection.MAX_MESSAGE))
        .addLast(new Connection(context.channel(), lobby, inbox, listener).reader())
        .remove(this);
  }

  private void refuse(
      ChannelHandlerContext context, HttpResponseStatus status, String reason, String why) {
    refused = true;
    lobby.refused(context.channel(), reason, why);
    FullHttpResponse response =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1, status, Unpooled.copiedBuffer(why + "\n", UTF_8));
    response
        .headers()
        .set(HttpHeaderNames.CONTENT_TYPE, "text/plain")
        .setInt(HttpHeaderNames.CONTENT_LENGTH, response.content().readableBytes())
        .set(HttpHeaderNames.CONNECTION, "close")
        .set(HttpHeaderNames.WWW_AUTHENTICATE, "Bearer")
        .set(HttpHeaderNames.SEC_WEBSOCKET_VERSION, WEBSOCKET_VERSION);
    context.writeAndFlush(response).addListener(ChannelFutureListener.CLOSE);
  }

  /** The exception's own text is never shown: it may quote the request, and so the token. */
  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
    if (!refused) {
      refused = true;
      String why =
          failure.getCause() instanceof SSLException
              ? "TLS failed: the client must use wss://, and trust the certificate"
              : "the connection failed before its handshake";
      lobby.expel(context.channel(), "bad-handshake", why);
    }
  }
}
