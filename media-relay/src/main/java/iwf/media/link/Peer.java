package iwf.media.link;

import iwf.lmr.api.AdapterHost;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where a peer is. Its name is looked up every 30 s, and with back-off while it is unknown. */
public final class Peer {
  /** Takes the result of each look-up. */
  public interface Listener {
    /** {@code moved} is true the first time, and whenever the address is a new one. */
    void found(boolean moved);

    void notFound(String cause);
  }

  private static final Duration REFRESH = Duration.ofSeconds(30);

  private final AdapterHost host;
  private final InetSocketAddress name;
  private final Listener listener;
  private final Alarm nextLookUp;
  private final Backoff backoff = new Backoff();
  private @Nullable InetSocketAddress address;
  private boolean lookingUp;
  private boolean closed;

  public Peer(AdapterHost host, InetSocketAddress name, Listener listener) {
    this.host = host;
    this.name = name;
    this.listener = listener;
    this.nextLookUp = new Alarm(host);
  }

  /** Looks the name up now, and from then on until closed. */
  public void lookUp() {
    if (!lookingUp && !closed) {
      lookingUp = true;
      host.resolve(name, this::resolved);
    }
  }

  /** The last address found. It outlives a failed look-up, so that an unkey can still be sent. */
  public @Nullable InetSocketAddress address() {
    return address;
  }

  /** Whether a datagram came from the peer's host. Peers often send from another port. */
  public boolean sent(InetSocketAddress sender) {
    return address != null && address.getAddress().equals(sender.getAddress());
  }

  public void close() {
    closed = true;
    nextLookUp.cancel();
  }

  private void resolved(Optional<InetSocketAddress> result) {
    lookingUp = false;
    if (closed) {
      return;
    }
    if (result.isEmpty()) {
      nextLookUp.set(backoff.next(), this::lookUp);
      listener.notFound("the name " + name.getHostString() + " is unknown");
      return;
    }
    boolean moved = !result.get().equals(address);
    address = result.get();
    backoff.reset();
    nextLookUp.set(REFRESH, this::lookUp);
    listener.found(moved);
  }
}
