package iwf.media.relay;

import iwf.core.media.Burst;
import iwf.core.media.Playout;
import iwf.core.time.Agenda;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Vocoder;
import iwf.lmr.api.VoiceFrame;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Plays one burst to one listener: chooses each frame's form, keeps the pace, and catches up. */
public final class Player implements Playout {
  /** A backlog up to this many frames is left to the pacer. */
  static final int SLACK = 6;

  /** So many frames of every pause are kept, so that words do not run together. */
  static final int PAUSE = 10;

  /** So many are kept before the next word, whose onset may be too soft to measure. */
  static final int ONSET = 3;

  /**
   * How long a radio system may go without a frame before it is sent silence: longer than it takes
   * to give up on a lost packet and conceal it, and shorter than the 200 ms after which an RFSS
   * ends the transmission.
   */
  static final Duration STARVATION = Duration.ofMillis(120);

  private final RelayContext context;
  private final Agenda agenda;
  private final Recording recording;
  private final Track<VoiceFrame> source;
  private final Outlet outlet;
  private final Runnable drained;
  private final boolean paced;
  private final Pacer pacer;
  private final Agenda.Timer timer;
  private Track<VoiceFrame> track;
  private @Nullable Target encodedFor;
  private int cursor;
  private int fillers;
  private boolean caughtUp;
  private boolean stopped;

  private Player(
      RelayContext context, Recording recording, int from, Outlet outlet, Runnable drained) {
    this.context = context;
    this.agenda = context.agenda();
    this.recording = recording;
    this.source = recording.source();
    this.outlet = outlet;
    this.drained = drained;
    // From phone to phone, the listener's own jitter buffer is the only one needed.
    this.paced =
        outlet.isLive() && (recording.isFromRadio() || outlet.isRadio() || from < source.end());
    this.pacer = new Pacer(agenda.now());
    this.timer = agenda.timer(this::play);
    this.track = source;
    this.cursor = from;
  }

  /** See {@link iwf.core.media.VoicePort#play}. */
  public static Playout start(
      RelayContext context, Burst burst, int from, Outlet outlet, Runnable drained) {
    Player player = new Player(context, (Recording) burst, from, outlet, drained);
    player.recording.attach(player);
    player.wake();
    return player;
  }

  @Override
  public int stop() {
    if (!stopped) {
      stopped = true;
      timer.stop();
      recording.detach(this);
      outlet.flush();
    }
    return cursor;
  }

  /** There may be more to play. It is played after the current event, and so re-enters nothing. */
  void wake() {
    if (caughtUp && source.has(cursor)) {
      caughtUp = false;
      pacer.arrived(agenda.now());
    }
    if (!stopped) {
      timer.startAt(paced ? pacer.earliest() : agenda.now());
    }
  }

  private void play() {
    long now = agenda.now();
    while (seek()) {
      if (paced && pacer.earliest() - now > 0) {
        timer.startAt(pacer.earliest());
        return;
      }
      recording.left(cursor, outlet.isRadio(), now);
      VoiceFrame frame = track.get(cursor++);
      outlet.send(frame.isLost() && outlet.isRadio() ? silence() : frame);
      fillers = 0;
      pacer.sent(now);
    }
    caughtUp = !source.has(cursor);
    if (track.endsBefore(cursor)) {
      drain(now);
    } else if (outlet.isRadio()) {
      fill(now);
    }
  }

  /** Moves to the next frame that is worth playing. Returns false if it is not there yet. */
  private boolean seek() {
    while (true) {
      if (cursor < source.start()) {
        context.dropped().accept("backlog-overflow");
      } else if (fillers > 0 && source.has(cursor) && Recording.isAbsent(source.get(cursor))) {
        fillers--; // Silence has already been played in its place.
      } else if (paced && isSparePause()) {
        context.dropped().accept("pause-shortened");
      } else {
        chooseTrack();
        return track.has(cursor);
      }
      cursor++;
    }
  }

  private boolean isSparePause() {
    return recording.backlogAt(cursor) > SLACK
        && recording.isCheapToDecode()
        && recording.transcoder().isQuiet(cursor - PAUSE, cursor + ONSET);
  }

  /** Like passes to like. Once a burst has needed the encoder, it stays with it. */
  private void chooseTrack() {
    Target target = outlet.target();
    if (target.equals(encodedFor) || !source.has(cursor)) {
      return;
    }
    if (target.gain() + recording.gain() == 0 && outlet.takes(source.get(cursor))) {
      encodedFor = null;
      track = source;
    } else {
      encodedFor = target;
      track = recording.transcoder().rendition(target.louder(recording.gain()), cursor);
    }
  }

  /** Unkeying before the far end has played what it holds would cut the last word. */
  private void drain(long now) {
    outlet.flush();
    if (paced && pacer.heardUntil() - now > 0) {
      timer.startAt(pacer.heardUntil());
    } else {
      stop();
      drained.run();
    }
  }

  /** A radio system takes a pause in the frames for the end of the transmission. */
  private void fill(long now) {
    long due = fillers == 0 ? pacer.lastSent() + STARVATION.toNanos() : pacer.heardUntil();
    if (due - now <= 0) {
      outlet.send(silence());
      fillers++;
      pacer.sent(now);
      due = pacer.heardUntil();
    }
    timer.startAt(due);
  }

  private VoiceFrame silence() {
    Codec codec = outlet.target().codec();
    return context.vocoders().find(codec).map(Vocoder::silence).orElse(VoiceFrame.lost(codec));
  }
}
