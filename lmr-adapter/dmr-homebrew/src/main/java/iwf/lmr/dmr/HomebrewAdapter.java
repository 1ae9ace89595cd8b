package iwf.lmr.dmr;

import static java.util.Objects.requireNonNull;

import iwf.lmr.api.Abilities;
import iwf.lmr.api.Abilities.Feature;
import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Channel;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.Codec;
import iwf.lmr.api.PrivateCalls;
import iwf.lmr.api.RadioAdapter;
import iwf.lmr.dmr.wire.Route;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

final class HomebrewAdapter implements RadioAdapter {
  private static final Abilities ABILITIES =
      Abilities.speaking(Codec.AMBE2)
          .with(Feature.TALKER_ID)
          .with(Feature.HALF_DUPLEX_CALLS)
          .with(Feature.CALLER_TALKS_FIRST)
          .with(Feature.AUTOMATIC_ANSWER)
          .withIdsUpTo(Route.MAX_ID, Route.MAX_ID);

  private final HomebrewSettings settings;
  private @Nullable Router router;

  HomebrewAdapter(HomebrewSettings settings) {
    this.settings = settings;
  }

  @Override
  public Abilities abilities() {
    return ABILITIES;
  }

  @Override
  public void start(AdapterHost host) throws IOException {
    router = new Router(host, settings);
  }

  @Override
  public Channel join(int talkgroup, ChannelEvents events) {
    return requireNonNull(router, "not started").join(talkgroup, events);
  }

  @Override
  public PrivateCalls privateCalls(PrivateCalls.Listener listener) {
    return requireNonNull(router, "not started").privateCalls(listener);
  }

  @Override
  public CompletionStage<Void> stop() {
    if (router != null) {
      router.close();
      router = null;
    }
    return CompletableFuture.completedFuture(null);
  }
}
