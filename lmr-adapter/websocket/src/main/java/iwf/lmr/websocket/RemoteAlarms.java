package iwf.lmr.websocket;

import iwf.lmr.api.Alarm;
import iwf.lmr.api.Alarms;
import iwf.lmr.api.Outcome;
import iwf.lmr.websocket.wire.Event;
import iwf.lmr.websocket.wire.Fields;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Alarms, both ways. */
final class RemoteAlarms implements Alarms, Link.Part {
  /** Beyond so many, the state that changed longest ago is not told to a new client. */
  static final int MAX_STATES = 10_000;

  private record Key(int unit, int talkgroup) {}

  private record Standing(Alarm alarm, Alarms.State state) {
    /** It has only what names the alarm, so that all of them fit in what may wait to be sent. */
    Event event() {
      Alarm named = alarm.withLocation(null).withText("").withUser("");
      return Fields.withAlarm(Event.of("alarm-state"), named).with("state", state);
    }
  }

  private final Link link;
  private final Requests requests;
  private final Alarms.Listener listener;

  /** The radios' own alarms that stand, and those whose end no client has been told. */
  private final Map<Key, Standing> states = new LinkedHashMap<>();

  RemoteAlarms(Link link, Requests requests, Alarms.Listener listener) {
    this.link = link;
    this.requests = requests;
    this.listener = listener;
    link.add(this);
    link.dispatcher().on("alarm", this::raised);
    link.dispatcher().on("cancel-alarm", this::cancelled);
  }

  @Override
  public void changed(Alarm alarm, Alarms.State state) {
    Key key = new Key(alarm.unit(), alarm.talkgroup());
    Standing standing = new Standing(alarm, state);
    states.remove(key);
    link.send(standing.event());
    if (state != Alarms.State.NO_ALERT || !link.hasClient()) {
      states.put(key, standing);
    }
    if (states.size() > MAX_STATES) {
      states.remove(states.keySet().iterator().next());
      link.dropped("too-many-alarms");
    }
  }

  @Override
  public void welcomed() {
    states.values().forEach(standing -> link.send(standing.event()));
    states.values().removeIf(standing -> standing.state() == Alarms.State.NO_ALERT);
  }

  @Override
  public void announce(Alarm alarm, int recipient, Outcome outcome) {
    ask("announce", alarm, recipient, outcome);
  }

  @Override
  public void withdraw(Alarm alarm, int recipient, Outcome outcome) {
    ask("withdraw", alarm, recipient, outcome);
  }

  private void ask(String type, Alarm alarm, int recipient, Outcome outcome) {
    requests.askUrgently(
        Fields.withAlarm(Event.of(type), alarm).with("recipient", recipient), outcome);
  }

  private void raised(Event event) {
    listener.raised(
        Fields.alarm(event, Fields.unitIfKnown(event, link.abilities().maxUnit())),
        resultOf(event));
  }

  /** Nothing is guessed here: a wrong guess would clear somebody else's alarm. */
  private void cancelled(Event event) {
    int maxUnit = link.abilities().maxUnit();
    int unit = event.number("unit", 0, maxUnit);
    listener.cancelled(
        Fields.alarm(event, unit), event.number("by", 0, maxUnit, unit), resultOf(event));
  }

  private Outcome resultOf(Event event) {
    Optional<Integer> id = event.spare("id", event::id);
    Consumer<Event> asker = link.sender();
    return new Outcome() {
      @Override
      public void done() {
        tell(true);
      }

      @Override
      public void failed() {
        tell(false);
      }

      private void tell(boolean ok) {
        id.ifPresent(known -> asker.accept(Event.of("result").with("id", known).with("ok", ok)));
      }
    };
  }
}
