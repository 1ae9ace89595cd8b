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
  private static final Abilities ABILITIES =
      Abilities.speaking(Codec.IMBE)
          .with(Abilities.Feature.TALKER_ID)
          .with(Abilities.Feature.ARBITRATION)
          .with(Abilities.Feature.HALF_DUPLEX_CALLS)
          .with(Abilities.Feature.DUPLEX_CALLS)
          .with(Abilities.Feature.CALLER_TALKS_FIRST)
          .with(Abilities.Feature.CALLEE_TALKS_FIRST)
          .with(Abilities.Feature.AUTOMATIC_ANSWER)
          .with(Abilities.Feature.MANUAL_ANSWER)
          .withIdsUpTo(MAX_TALKGROUP, MAX_UNIT);

  private final IssiSettings settings;
  private final Signalling.Factory sip;
  private @Nullable ServingRfss rfss;

  IssiAdapter(IssiSettings settings, Signalling.Factory sip) {
    this.settings = settings;
    this.sip = sip;
  }

  @Override
  public Abilities abilities() {
    return settings.passesEncrypted() ? ABILITIES.passingEncrypted(Ciphertext.CODEC) : ABILITIES;
  }

  @Override
  public void start(AdapterHost host) throws IOException {
    rfss = new ServingRfss(host, settings, sip);
  }

  @Override
  public Channel join(int talkgroup, ChannelEvents events) {
    return requireNonNull(rfss, "not started").join(talkgroup, events);
  }

  @Override
  public PrivateCalls privateCalls(PrivateCalls.Listener listener) {
    return requireNonNull(rfss, "not started").privateCalls(listener);
  }

  @Override
  public CompletionStage<Void> stop() {
    ServingRfss running = rfss;
    rfss = null;
    return running == null ? CompletableFuture.completedFuture(null) : running.stop();
  }
}
