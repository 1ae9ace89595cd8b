package iwf.sip.stack;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import io.netty.util.NetUtil;
import io.netty.util.ReferenceCountUtil;
import iwf.security.Tls;
import iwf.security.TlsHandshake;
import iwf.security.TlsHandshake.Fault;
import java.net.InetAddress;
import java.security.cert.CertificateException;
import java.util.Set;
import java.util.function.Consumer;
import javax.net.ssl.SSLException;

/** Lets nothing through until the far end has proved its name, and says why if it does not. */
@SuppressWarnings("FutureReturnValueIgnored") // The channel's closing is seen.
final class TlsGuard extends ChannelInboundHandlerAdapter {
  private static final int HANDSHAKE_MILLIS = 4000;

  private final Tls tls;
  private final TlsHandshake handshake;
  private final InetAddress host;
  private final Consumer<Set<String>> verified;
  private boolean open;
  private boolean failed;

  /** {@code verified} is given the names in the far end's certificate. */
  TlsGuard(Tls tls, TlsHandshake handshake, InetAddress host, Consumer<Set<String>> verified) {
    this.tls = tls;
    this.handshake = handshake;
    this.host = host;
    this.verified = verified;
  }

  /** On the channel's thread, before it reads. */
  void attach(Channel channel) {
    SslHandler records = new SslHandler(handshake.engine());
    records.setHandshakeTimeoutMillis(HANDSHAKE_MILLIS);
    channel.pipeline().addFirst(records, this);
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (!(event instanceof SslHandshakeCompletionEvent done) || open || failed) {
      return;
    }
    if (!done.isSuccess()) {
      fail(context, done.cause());
      return;
    }
    try {
      Set<String> names = handshake.verifiedNames();
      open = true;
      verified.accept(names);
    } catch (CertificateException | SSLException e) {
      fail(context, e);
    }
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object octets) {
    if (open) {
      context.fireChannelRead(octets);
    } else {
      ReferenceCountUtil.release(octets);
    }
  }

  /** In TLS 1.3 a server's refusal of our certificate comes after our side has finished. */
  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable thrown) {
    fail(context, thrown.getCause() instanceof SSLException cause ? cause : thrown);
  }

  private void fail(ChannelHandlerContext context, Throwable cause) {
    // A connection that merely closes, as a load balancer's check does, is no refusal.
    if (!failed && (cause instanceof SSLException || cause instanceof CertificateException)) {
      failed = true;
      tls.refused(NetUtil.toAddressString(host), explain(cause));
    }
    open = false;
    // Later, so that the engine's alert leaves first.
    context.executor().execute(context::close);
  }

  /** Netty's own words would quote what was sent, which may hold a token. */
  private Fault explain(Throwable cause) {
    return cause instanceof NotSslRecordException
        ? new Fault("not_tls", "what it sent is not TLS")
        : handshake.explain(cause);
  }
}
