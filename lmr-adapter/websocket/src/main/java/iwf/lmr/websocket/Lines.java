package iwf.lmr.websocket;

import iwf.lmr.api.Abilities.Feature;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Urgency;
import iwf.lmr.websocket.wire.Address;
import iwf.lmr.websocket.wire.BadEventException;
import iwf.lmr.websocket.wire.Event;
import iwf.lmr.websocket.wire.Fields;
import iwf.lmr.websocket.wire.Voice;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;

/** The talkgroups and the private calls' channels, and the client's events on them. */
final class Lines implements Link.Part {
  private final Link link;
  private final Map<Address, Line> lines = new LinkedHashMap<>();

  Lines(Link link) {
    this.link = link;
    link.add(this);
    Dispatcher events = link.dispatcher();
    int maxUnit = link.abilities().maxUnit();
    events.onVoice(this::voice);
    on("key-up", (line, event) -> line.keyedUp(Fields.talker(event, maxUnit)));
    on("unkey", (line, event) -> line.unkeyed());
    on("grant", (line, event) -> line.granted(event.id("id")));
    on("deny", Lines::denied);
    on("declare", this::declared);
    if (link.abilities().has(Feature.AFFILIATION)) {
      on(
          "affiliate",
          (line, event) ->
              line.events()
                  .affiliated(event.number("unit", 1, maxUnit), event.flag("present", true)));
    }
  }

  Line join(int talkgroup, ChannelEvents events) {
    Address address = Address.talkgroup(talkgroup);
    link.send(address.event("join"));
    return open(address, events);
  }

  Line open(Address address, ChannelEvents events) {
    Line line = new Line(link, address, events);
    lines.put(address, line);
    return line;
  }

  void close(Address address) {
    Objects.requireNonNull(lines.remove(address)).close();
  }

  /** A call never outlasts its connection, so all are talkgroups. */
  @Override
  public void describe(Event welcome) {
    welcome.with("talkgroups", lines.values().stream().map(Line::describe).toList());
  }

  @Override
  public void lost() {
    List.copyOf(lines.values()).forEach(Line::lost);
  }

  private void on(String type, BiConsumer<Line, Event> handler) {
    link.dispatcher()
        .on(
            type,
            event -> {
              Address address = Address.in(event);
              Line line = lines.get(address);
              if (line != null) {
                handler.accept(line, event);
              } else if (address.isCall()) {
                link.dropped("no-call"); // It crossed with our hang-up, which is no fault.
              } else {
                throw new BadEventException("talkgroup", "is not one that the gateway carries");
              }
            });
  }

  private void voice(Voice voice) {
    Line line = lines.get(voice.address());
    if (line == null) {
      link.dropped(voice.address().isCall() ? "no-call" : "unknown-talkgroup");
    } else {
      line.voice(voice.frame());
    }
  }

  private static void denied(Line line, Event event) {
    line.denied(
        event.id("id"),
        event
            .spare("reason", name -> event.word(name, Transmission.Refusal.class))
            .orElse(Transmission.Refusal.UNAVAILABLE));
  }

  /** To declare an emergency needs no name, but to cancel one does. */
  private void declared(Line line, Event event) {
    Urgency urgency = event.word("urgency", Urgency.class);
    int maxUnit = link.abilities().maxUnit();
    int unit =
        urgency == Urgency.NORMAL
            ? event.number("unit", 0, maxUnit)
            : Fields.unitIfKnown(event, maxUnit);
    line.events().declared(unit, urgency);
  }
}
