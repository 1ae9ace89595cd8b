package iwf.lmr.usrp;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Talker;
import iwf.lmr.api.VoiceFrame;
import iwf.media.link.Alarm;
import iwf.media.link.OrderedStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes transmissions of what the repeater sends.
 *
 * <p>Senders number their packets in three ways: all of them, like chan_usrp; the voice alone, like
 * dvmbridge; or none. The numbers are used as far as they go.
 */
final class Receiver {
  /** A release that is at most this far ahead of the voice takes its turn. */
  private static final int NEAR = 10;

  /** After a release with no place in the order, voice may be a straggler for this long. */
  private static final Duration STRAGGLING = Duration.ofMillis(100);

  /** So many packets in a row are neither stragglers nor copies. */
  private static final int RUN = 3;

  /** After this, a jump in the sequence is no loss that is worth concealing. */
  private static final long SILENCE = Duration.ofMillis(500).toNanos();

  private final AdapterHost host;
  private final ChannelEvents events;
  private final OrderedStream<UsrpPacket> stream;
  private final Alarm straggling;
  private final List<UsrpPacket> suspects = new ArrayList<>();
  private @Nullable UsrpPacket lastVoice;
  private @Nullable UsrpPacket lastOrderedRelease;
  private int repeats;
  private boolean keyed;
  private long lastPlayed;

  Receiver(AdapterHost host, ChannelEvents events) {
    this.host = host;
    this.events = events;
    this.stream = new OrderedStream<>(host, this::next);
    this.straggling = new Alarm(host);
  }

  void received(UsrpPacket packet) {
    if (packet.keyed() ? isNumberedVoice(packet) : isNumberedRelease(packet)) {
      stream.offer(0, packet.sequence(), packet);
      return;
    }
    stream.flush();
    boolean wasKeyed = keyed;
    next(packet, 0);
    if (wasKeyed && !keyed) {
      straggling.set(STRAGGLING, this::dropSuspects);
    }
  }

  void close() {
    stream.close();
    straggling.cancel();
  }

  /** A sender that does not count gives itself away by other audio under the same number. */
  private boolean isNumberedVoice(UsrpPacket packet) {
    if (lastVoice == null || lastVoice.sequence() != packet.sequence()) {
      repeats = 0;
    } else {
      repeats = sameAudio(lastVoice, packet) ? Math.min(repeats + 1, RUN) : RUN;
    }
    lastVoice = packet;
    return repeats < RUN;
  }

  private boolean isNumberedRelease(UsrpPacket packet) {
    if (lastVoice == null) {
      return false;
    }
    int ahead = packet.sequence() - lastVoice.sequence();
    if (ahead > 0 && ahead <= NEAR) {
      lastOrderedRelease = packet;
      return true;
    }
    // A copy or a repeat of the last release must not cut the transmission that overtook it.
    return ahead < 0
        && ahead >= -NEAR
        && lastOrderedRelease != null
        && Math.abs(packet.sequence() - lastOrderedRelease.sequence()) < RUN;
  }

  private void next(UsrpPacket packet, int missingBefore) {
    if (!packet.keyed()) {
      release(packet);
    } else if (!straggling.isSet()) {
      play(packet, missingBefore);
    } else {
      suspects.add(packet);
      if (suspects.size() == RUN) {
        straggling.cancel();
        suspects.forEach(suspect -> play(suspect, 0));
        suspects.clear();
      } else {
        straggling.set(STRAGGLING, this::dropSuspects);
      }
    }
  }

  private void play(UsrpPacket packet, int missingBefore) {
    long now = host.nanoTime();
    if (!keyed || now - lastPlayed >= SILENCE) {
      keyed = true;
      events.keyedUp(Talker.UNKNOWN);
    } else if (missingBefore * VoiceFrame.DURATION.toNanos() < SILENCE) {
      for (int i = 0; i < missingBefore; i++) {
        events.voice(VoiceFrame.lost(Codec.PCM_8K));
      }
    }
    lastPlayed = now;
    if (packet.voice() != null) {
      events.voice(packet.voice());
    }
  }

  private void release(UsrpPacket packet) {
    if (keyed) {
      keyed = false;
      if (packet.voice() != null) {
        events.voice(packet.voice());
      }
      events.unkeyed();
    } else if (packet.voice() != null) {
      host.dropped("not-keyed");
    }
  }

  private void dropSuspects() {
    suspects.forEach(suspect -> host.dropped("late"));
    suspects.clear();
  }

  private static boolean sameAudio(UsrpPacket one, UsrpPacket other) {
    return one.voice() != null
        && other.voice() != null
        && Arrays.equals(one.voice().data(), other.voice().data());
  }
}
