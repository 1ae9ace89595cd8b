package iwf.lmr.p25;

import static java.util.Objects.requireNonNull;

import iwf.lmr.api.Abilities;
import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Channel;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.Codec;
import iwf.lmr.api.PrivateCalls;
import iwf.lmr.api.RadioAdapter;
import iwf.lmr.p25.wire.Ciphertext;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

final class IssiAdapter implements RadioAdapter {
  private static final int MAX_TALKGROUP = 0xFFFF;
  private static final int MAX_UNIT = 0xFFFFFF;
  private static final Abilities GROUP_CALLS =
      Abilities.speaking(Codec.IMBE)
          .with(Abilities.Feature.TALKER_ID)
          .with(Abilities.Feature.ARBITRATION)
          .withIdsUpTo(MAX_TALKGROUP, MAX_UNIT);
  private static final Abilities WITH_PRIVATE_CALLS =
      GROUP_CALLS
          .with(Abilities.Feature.HALF_DUPLEX_CALLS)
          .with(Abilities.Feature.DUPLEX_CALLS)
          .with(Abilities.Feature.CALLER_TALKS_FIRST)
          .with(Abilities.Feature.CALLEE_TALKS_FIRST)
          .with(Abilities.Feature.AUTOMATIC_ANSWER)
          .with(Abilities.Feature.MANUAL_ANSWER);

  private final IssiSettings settings;
  private final Signalling.Factory sip;
  private @Nullable Rfss rfss;

  IssiAdapter(IssiSettings settings, Signalling.Factory sip) {
    this.settings = settings;
    this.sip = sip;
  }

  @Override
  public Abilities abilities() {
    Abilities clear = settings.isHome() ? GROUP_CALLS : WITH_PRIVATE_CALLS;
    return settings.passesEncrypted() ? clear.passingEncrypted(Ciphertext.CODEC) : clear;
  }

  @Override
  public void start(AdapterHost host) throws IOException {
    rfss = settings.isHome() ? new HomeRfss(host, settings) : new ServingRfss(host, settings, sip);
  }

  @Override
  public Channel join(int talkgroup, ChannelEvents events) {
    return requireNonNull(rfss, "not started").join(talkgroup, events);
  }

  @Override
  public PrivateCalls privateCalls(PrivateCalls.Listener listener) {
    if (rfss instanceof ServingRfss serving) {
      return serving.privateCalls(listener);
    }
    throw new IllegalStateException("only a serving RFSS that has started has private calls");
  }

  @Override
  public CompletionStage<Void> stop() {
    Rfss running = rfss;
    rfss = null;
    return running == null ? CompletableFuture.completedFuture(null) : running.stop();
  }
}
