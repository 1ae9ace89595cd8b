package iwf.lmr.dfsi;

import static java.util.Objects.requireNonNull;

import iwf.lmr.api.Abilities;
import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Channel;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.Codec;
import iwf.lmr.api.RadioAdapter;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

final class DfsiAdapter implements RadioAdapter {
  private static final Abilities ABILITIES =
      Abilities.speaking(Codec.IMBE)
          .with(Abilities.Feature.TALKER_ID)
          .with(Abilities.Feature.SINGLE_CHANNEL)
          .withIdsUpTo(0xFFFF, 0xFFFFFF);

  private final DfsiSettings settings;
  private @Nullable Station station;

  DfsiAdapter(DfsiSettings settings) {
    this.settings = settings;
  }

  @Override
  public Abilities abilities() {
    return ABILITIES;
  }

  @Override
  public void start(AdapterHost host) throws IOException {
    station = new Station(host, settings);
  }

  @Override
  public Channel join(int talkgroup, ChannelEvents events) {
    return requireNonNull(station, "not started").join(talkgroup, events);
  }

  @Override
  public CompletionStage<Void> stop() {
    if (station != null) {
      station.close();
      station = null;
    }
    return CompletableFuture.completedFuture(null);
  }
}
