package iwf.lmr.svxlink;

import static java.util.Objects.requireNonNull;

import iwf.lmr.api.Abilities;
import iwf.lmr.api.Abilities.Feature;
import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Channel;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.Codec;
import iwf.lmr.api.RadioAdapter;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

final class SvxLinkAdapter implements RadioAdapter {
  private static final Abilities ANONYMOUS =
      Abilities.speaking(Codec.PCM_16K).with(Feature.SINGLE_CHANNEL);

  private final InetSocketAddress reflector;
  private final Account account;
  private final Map<String, Integer> units;
  private @Nullable Link link;

  SvxLinkAdapter(InetSocketAddress reflector, Account account, Map<String, Integer> units) {
    this.reflector = reflector;
    this.account = account;
    this.units = units;
  }

  /** With no node mapped to a unit id, the gateway need not wait to learn who talks. */
  @Override
  public Abilities abilities() {
    return units.isEmpty() ? ANONYMOUS : ANONYMOUS.with(Feature.TALKER_ID);
  }

  @Override
  public void start(AdapterHost host) {
    link = new Link(host, reflector, account, units);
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
