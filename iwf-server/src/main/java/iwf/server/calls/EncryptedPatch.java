package iwf.server.calls;

import iwf.core.directory.Directory;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.directory.RadioSystem;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.VoiceFrame;
import iwf.server.meters.CallJournal;
import iwf.server.radio.RadioHost;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries a group's encrypted voice from one radio system's thread to another's. */
final class EncryptedPatch {
  private static final Logger log = LoggerFactory.getLogger(EncryptedPatch.class);

  private final Directory directory;
  private final McpttId group;
  private final RadioSystem from;
  private final RadioSystem to;
  private final RadioHost host;
  private final EncryptedRelay relay;
  private final AtomicInteger waiting = new AtomicInteger();

  // Only the talking adapter's thread uses these.
  private @Nullable Talker talking;
  private Talker shown = Talker.UNKNOWN;

  /** Who was last heard, for the log. */
  private volatile McpttId identity;

  EncryptedPatch(
      Directory directory,
      GroupProfile group,
      RadioSystem from,
      RadioHost host,
      SharedChannel channel,
      CallJournal journal) {
    this.directory = directory;
    this.group = group.id();
    this.from = from;
    this.to = host.settings().system();
    this.host = host;
    this.identity = from.talker();
    this.relay =
        new EncryptedRelay(
            host,
            (talker, answers) -> counted(channel.transmitEncrypted(talker, answers)),
            group.floor(),
            why -> journal.radiosNotReached(identity, to.name(), why));
  }

  void voice(Talker talker, VoiceFrame frame) {
    if (!talker.equals(talking)) {
      identify(talker);
    }
    if (waiting.get() >= ChannelBridge.MAX_WAITING_FRAMES) {
      host.dropped("adapter-overloaded");
      return;
    }
    waiting.incrementAndGet();
    Talker there = shown;
    host.execute(
        () -> {
          waiting.decrementAndGet();
          relay.voice(there, frame);
        });
  }

  void unkeyed() {
    if (talking != null) {
      talking = null;
      host.execute(relay::unkeyed);
    }
  }

  private Transmission counted(Transmission keyed) {
    host.keyed().incrementAndGet();
    return new Transmission() {
      @Override
      public void send(VoiceFrame frame) {
        keyed.send(frame);
      }

      @Override
      public void end() {
        host.keyed().decrementAndGet();
        keyed.end();
      }
    };
  }

  private void identify(Talker talker) {
    if (talking == null) {
      log.info("{}: encrypted speech on {} passes untouched to {}", group, from.name(), to.name());
    }
    talking = talker;
    identity = directory.identityOf(from, talker);
    shown =
        Talker.of(talker.isKnown() ? directory.unitOf(to, identity) : Talker.UNKNOWN_UNIT)
            .withPreemption(talker.isPreemptive())
            .withUrgency(talker.urgency());
  }
}
