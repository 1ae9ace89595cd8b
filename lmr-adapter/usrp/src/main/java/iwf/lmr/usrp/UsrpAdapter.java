package iwf.lmr.usrp;

import static java.util.Objects.requireNonNull;

import iwf.lmr.api.Abilities;
import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Channel;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.Codec;
import iwf.lmr.api.RadioAdapter;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

final class UsrpAdapter implements RadioAdapter {
  private static final Abilities ABILITIES =
      Abilities.speaking(Codec.PCM_8K).with(Abilities.Feature.SINGLE_CHANNEL);

  private final InetSocketAddress listen;
  private final InetSocketAddress peer;
  private @Nullable Link link;

  UsrpAdapter(InetSocketAddress listen, InetSocketAddress peer) {
    this.listen = listen;
    this.peer = peer;
  }

  @Override
  public Abilities abilities() {
    return ABILITIES;
  }

  @Override
  public void start(AdapterHost host) throws IOException {
    link = new Link(host, listen, peer);
  }

  @Override
  public Channel join(int talkgroup, ChannelEvents events) {
    return requireNonNull(link, "not started").join(events);
  }

  @Override
  public CompletionStage<Void> stop() {
    if (link != null) {
      link.close();
      link = null;
    }
    return CompletableFuture.completedFuture(null);
  }
}
