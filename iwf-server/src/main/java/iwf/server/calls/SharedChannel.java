package iwf.server.calls;

import iwf.lmr.api.Channel;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One talkgroup, for its own group and for any temporary groups that have borrowed it. They take
 * turns to transmit. Only the adapter's thread uses it.
 */
final class SharedChannel implements ChannelEvents {
  private static final int MAX_AFFILIATED = 100_000;

  static final Transmission NEVER_KEYED =
      new Transmission() {
        @Override
        public void send(VoiceFrame frame) {}

        @Override
        public void end() {}
      };

  private final List<Tap> taps = new CopyOnWriteArrayList<>();

  private final Set<Integer> affiliated = new HashSet<>();
  private List<EncryptedPatch> patches = List.of();
  private @Nullable Tap owner;
  private @Nullable Channel real;
  private @Nullable Turn turn;
  private @Nullable Talker talking;
  private Urgency urgency = Urgency.NORMAL;
  private boolean up;

  void joined(Channel channel) {
    real = channel;
    if (urgency != Urgency.NORMAL) {
      channel.urgencyChanged(urgency);
    }
  }

  void linkChanged(boolean isUp) {
    up = isUp;
    if (!isUp) {
      talking = null;
      affiliated.clear();
    }
    taps.forEach(tap -> tap.link.accept(isUp));
  }

  /** Adds the group whose talkgroup it is. */
  Tap own(ChannelEvents events, Consumer<Boolean> link) {
    owner = new Tap(events, link, false);
    Tap tap = add(owner);
    affiliated.forEach(unit -> events.affiliated(unit, true));
    return tap;
  }

  /**
   * Adds a group, which is told at once of the link and of a radio that is talking.
   *
   * @param exclusive no other group hears the radios meanwhile
   */
  Tap tap(ChannelEvents events, Consumer<Boolean> link, boolean exclusive) {
    if (exclusive) {
      tell(ChannelEvents::unkeyed);
    }
    return add(new Tap(events, link, exclusive));
  }

  private Tap add(Tap tap) {
    taps.add(tap);
    if (up) {
      tap.link.accept(true);
    }
    if (talking != null && tap.hears()) {
      tap.events.keyedUp(talking);
    }
    return tap;
  }

  @Override
  public void keyedUp(Talker talker) {
    talking = talker;
    tell(events -> events.keyedUp(talker));
  }

  @Override
  public void voice(VoiceFrame frame) {
    for (Tap tap : taps) {
      if (tap.hears()) {
        tap.events.voice(frame);
      }
    }
  }

  @Override
  public void unkeyed() {
    talking = null;
    tell(ChannelEvents::unkeyed);
    patches.forEach(EncryptedPatch::unkeyed);
  }

  @Override
  public void encrypted(Talker talker) {
    tell(events -> events.encrypted(talker));
  }

  @Override
  public void encryptedVoice(Talker talker, VoiceFrame frame) {
    if (!isRegrouped()) {
      patches.forEach(patch -> patch.voice(talker, frame));
    }
  }

  void passEncryptedTo(List<EncryptedPatch> next) {
    patches.forEach(EncryptedPatch::unkeyed);
    patches = next;
  }

  /** For another talkgroup of its own group. */
  Transmission transmitEncrypted(Talker talker, Transmission.Events answers) {
    if (!up || isRegrouped()) {
      answers.refused(Transmission.Refusal.UNAVAILABLE);
      return NEVER_KEYED;
    }
    return takeTurn(talker, answers, channel -> channel.transmitEncrypted(talker, answers));
  }

  private Transmission takeTurn(
      Talker talker, Transmission.Events answers, Function<Channel, Transmission> keyUp) {
    Turn other = turn;
    if (real == null || (other != null && !talker.urgency().outranks(other.urgency))) {
      answers.refused(Transmission.Refusal.BUSY);
      return NEVER_KEYED;
    }
    if (other != null) {
      other.answers.refused(Transmission.Refusal.BUSY);
      other.end();
    }
    turn = new Turn(keyUp.apply(real), talker.urgency(), answers);
    return turn;
  }

  /** Whether a borrower keeps the radios from their own group. */
  private boolean isRegrouped() {
    for (Tap tap : taps) {
      if (tap.exclusive) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void declared(int unit, Urgency declared) {
    tell(events -> events.declared(unit, declared));
  }

  @Override
  public void affiliated(int unit, boolean present) {
    if (!present) {
      affiliated.remove(unit);
    } else if (affiliated.size() < MAX_AFFILIATED) {
      affiliated.add(unit);
    }
    if (owner != null) {
      owner.events.affiliated(unit, present);
    }
  }

  private void tell(Consumer<ChannelEvents> event) {
    taps.stream().filter(Tap::hears).forEach(tap -> event.accept(tap.events));
  }

  private void reviewUrgency() {
    Urgency highest =
        taps.stream().map(tap -> tap.state).max(Comparator.naturalOrder()).orElse(Urgency.NORMAL);
    if (highest != urgency) {
      urgency = highest;
      if (real != null) {
        real.urgencyChanged(highest);
      }
    }
  }

  /** One group's use of the talkgroup. */
  final class Tap implements Channel {
    private final ChannelEvents events;
    private final Consumer<Boolean> link;
    private final boolean exclusive;
    private Urgency state = Urgency.NORMAL;

    private Tap(ChannelEvents events, Consumer<Boolean> link, boolean exclusive) {
      this.events = events;
      this.link = link;
      this.exclusive = exclusive;
    }

    @Override
    public Transmission transmit(Talker talker, Transmission.Events answers) {
      return takeTurn(talker, answers, channel -> channel.transmit(talker, answers));
    }

    /** A radio that its own group hears is not told that a borrower does not. */
    @Override
    public void notHeard() {
      if (real != null && hears() && (exclusive || this == owner)) {
        real.notHeard();
      }
    }

    @Override
    public void urgencyChanged(Urgency now) {
      state = now;
      reviewUrgency();
    }

    void close() {
      taps.remove(this);
      if (this == owner) {
        owner = null;
      }
      if (exclusive && talking != null) {
        keyedUp(talking);
      }
      reviewUrgency();
    }

    private boolean hears() {
      return this != owner || !isRegrouped();
    }
  }

  /** The adapter's transmission, which is ended once even if another group takes the channel. */
  private final class Turn implements Transmission {
    private final Transmission transmission;
    private final Urgency urgency;
    private final Transmission.Events answers;

    Turn(Transmission transmission, Urgency urgency, Transmission.Events answers) {
      this.transmission = transmission;
      this.urgency = urgency;
      this.answers = answers;
    }

    @Override
    public void send(VoiceFrame frame) {
      if (turn == this) {
        transmission.send(frame);
      }
    }

    @Override
    public void end() {
      if (turn == this) {
        turn = null;
        transmission.end();
      }
    }
  }
}
