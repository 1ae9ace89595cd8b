package iwf.lab.radio;

import iwf.lab.site.Event;
import iwf.lab.site.Mailbox;
import iwf.lab.site.Site;
import iwf.lmr.api.Talker;
import iwf.lmr.api.VoiceFrame;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;

/** The listening radios of a simulated system. */
public final class Radios {
  /** Ten minutes. Later frames of a transmission are not kept. */
  private static final int MAX_FRAMES = 30_000;

  private static final Duration SILENCE = Duration.ofSeconds(1);

  private final Site site;
  private final Mailbox<Heard> heard = new Mailbox<>("the radios");

  private volatile Consumer<ByteBuffer> sniffer = datagram -> {};

  public Radios(Site site) {
    this.site = site;
  }

  /** Begins to record a transmission. If its voice stops, it finishes by itself and says so. */
  public Recording record(int talkgroup, Talker talker, Runnable abandoned) {
    return new Recording(talkgroup, talker, abandoned);
  }

  public void sniff(Consumer<ByteBuffer> listener) {
    sniffer = listener;
  }

  /** A datagram of media has come from the gateway. */
  public void arrived(ByteBuffer datagram) {
    sniffer.accept(datagram.asReadOnlyBuffer());
  }

  public Heard awaitHeard(Duration timeout) throws InterruptedException, TimeoutException {
    return heard.take(timeout);
  }

  /** A {@link Heard} in the making. It is used on the site's thread. */
  public final class Recording {
    private final int talkgroup;
    private final Talker talker;
    private final Runnable abandoned;
    private final List<VoiceFrame> frames = new ArrayList<>();
    private final List<Long> arrivals = new ArrayList<>();
    private Runnable cancelWatch = () -> {};

    private Recording(int talkgroup, Talker talker, Runnable abandoned) {
      this.talkgroup = talkgroup;
      this.talker = talker;
      this.abandoned = abandoned;
    }

    public void add(VoiceFrame frame, long arrival) {
      if (frames.isEmpty()) {
        site.report(Event.Kind.HEARING, "the radios hear " + who());
      }
      if (frames.size() < MAX_FRAMES) {
        frames.add(frame);
        arrivals.add(arrival);
      }
      cancelWatch.run();
      cancelWatch = site.schedule(SILENCE, this::abandon);
    }

    public void finish(boolean ended) {
      cancelWatch.run();
      if (frames.isEmpty()) {
        return;
      }
      String how = ended ? " unkeys after " : " stops with no unkey after ";
      site.report(Event.Kind.HEARD, who() + how + frames.size() + " frames");
      var whole = new Heard(talkgroup, talker, List.copyOf(frames), List.copyOf(arrivals), ended);
      heard.put(whole);
    }

    private void abandon() {
      abandoned.run();
      finish(false);
    }

    private String who() {
      return talker.isKnown() ? talker.toString() : "the gateway";
    }
  }
}
