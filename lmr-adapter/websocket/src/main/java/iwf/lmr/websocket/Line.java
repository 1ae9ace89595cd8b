package iwf.lmr.websocket;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Channel;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.websocket.wire.Address;
import iwf.lmr.websocket.wire.Event;
import iwf.lmr.websocket.wire.Fields;
import iwf.lmr.websocket.wire.Voice;
import org.jspecify.annotations.Nullable;

/** Speech in both directions on one talkgroup, or in one private call. */
final class Line implements Channel {
  private final Link link;
  private final Address address;
  private final ChannelEvents events;
  private Urgency urgency = Urgency.NORMAL;
  private @Nullable Sending sending;
  private boolean radioKeyed;

  /** A call carries speech only from its answer to its end. */
  private boolean carrying;

  Line(Link link, Address address, ChannelEvents events) {
    this.link = link;
    this.address = address;
    this.events = events;
    this.carrying = !address.isCall();
  }

  ChannelEvents events() {
    return events;
  }

  Event describe() {
    return Event.object().with("talkgroup", address.id()).with("urgency", urgency);
  }

  void answered() {
    carrying = true;
  }

  void close() {
    carrying = false;
    if (sending != null) {
      sending.end();
    }
  }

  @Override
  public Transmission transmit(Talker talker, Transmission.Events answers) {
    Sending next = new Sending(answers);
    if (carrying && link.isUp()) {
      sending = next;
      next.ask(talker);
    } else {
      next.refuse(Transmission.Refusal.UNAVAILABLE);
    }
    return next;
  }

  @Override
  public void notHeard() {
    link.send(address.event("not-heard"));
  }

  @Override
  public void urgencyChanged(Urgency urgency) {
    this.urgency = urgency;
    link.send(address.event("urgency").with("urgency", urgency));
  }

  void keyedUp(Talker talker) {
    if (hears()) {
      events.keyedUp(talker);
    }
  }

  void voice(VoiceFrame frame) {
    if (hears()) {
      events.voice(frame);
    }
  }

  private boolean hears() {
    radioKeyed = carrying;
    if (!carrying) {
      link.dropped("no-call");
    }
    return carrying;
  }

  void unkeyed() {
    if (radioKeyed) {
      radioKeyed = false;
      events.unkeyed();
    }
  }

  /** An answer with another id has crossed with the end of its transmission. */
  void granted(int id) {
    if (sending != null && sending.id == id) {
      sending.grant();
    }
  }

  void denied(int id, Transmission.Refusal refusal) {
    if (sending != null && sending.id == id) {
      sending.refuse(refusal);
    }
  }

  void lost() {
    unkeyed();
    if (sending != null) {
      sending.refuse(Transmission.Refusal.UNAVAILABLE);
    }
  }

  /** It is under way for as long as it is the line's {@code sending}. */
  private final class Sending implements Transmission {
    private final int id = link.nextId();
    private final Transmission.Events answers;
    private AdapterHost.Scheduled deadline = () -> {};
    private boolean granted;

    Sending(Transmission.Events answers) {
      this.answers = answers;
    }

    void ask(Talker talker) {
      link.send(Fields.withTalker(address.event("transmit").with("id", id), talker));
      deadline = link.unlessAnswered(() -> refuse(Transmission.Refusal.UNAVAILABLE));
    }

    void grant() {
      if (!granted) {
        granted = true;
        deadline.cancel();
        answers.granted();
      }
    }

    void refuse(Transmission.Refusal refusal) {
      end();
      answers.refused(refusal);
    }

    @Override
    public void send(VoiceFrame frame) {
      if (granted && equals(sending)) {
        link.send(new Voice(address, frame));
      }
    }

    @Override
    public void end() {
      if (equals(sending)) {
        sending = null;
        deadline.cancel();
        link.send(address.event("transmit-end").with("id", id));
      }
    }
  }
}
