package iwf.lmr.roip;

import static java.util.Objects.requireNonNull;

import iwf.lmr.api.Abilities;
import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Channel;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.RadioAdapter;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

final class RoipAdapter implements RadioAdapter {
  private final RoipSettings settings;
  private @Nullable Audio audio;
  private @Nullable Link link;

  RoipAdapter(RoipSettings settings) {
    this.settings = settings;
  }

  @Override
  public Abilities abilities() {
    return Abilities.speaking(settings.law().codec()).with(Abilities.Feature.SINGLE_CHANNEL);
  }

  @Override
  public void start(AdapterHost host) throws IOException {
    audio = new Audio(host, settings);
    link = settings.link().open(host, audio);
  }

  @Override
  public Channel join(int talkgroup, ChannelEvents events) {
    return requireNonNull(audio, "not started").join(events);
  }

  @Override
  public CompletionStage<Void> stop() {
    if (audio != null) {
      audio.close();
      audio = null;
    }
    Link open = link;
    link = null;
    return open == null ? CompletableFuture.completedFuture(null) : open.close();
  }
}
