package iwf.lmr.websocket.wire;

/** Where speech flows: a talkgroup, or a private call. */
public record Address(boolean isCall, int id) {
  public static Address talkgroup(int talkgroup) {
    return new Address(false, talkgroup);
  }

  public static Address call(int call) {
    return new Address(true, call);
  }

  public static Address in(Event event) {
    return event.has("call") ? call(event.id("call")) : talkgroup(event.id("talkgroup"));
  }

  /** A new event about it. */
  public Event event(String type) {
    return Event.of(type).with(isCall ? "call" : "talkgroup", id);
  }
}
