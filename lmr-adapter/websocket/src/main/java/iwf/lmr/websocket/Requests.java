package iwf.lmr.websocket;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Outcome;
import iwf.lmr.websocket.wire.Event;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What we have asked of the client. Each request gets exactly one outcome. */
final class Requests implements Link.Part {
  static final int MAX_OPEN = 1_000;

  /** An alarm for each of a large system's radios fits, whatever else is open. */
  static final int MAX_OPEN_WITH_ALARMS = 10_000;

  private record Open(Outcome outcome, AdapterHost.Scheduled deadline) {}

  private final Link link;
  private final Map<Integer, Open> open = new LinkedHashMap<>();

  Requests(Link link) {
    this.link = link;
    link.add(this);
    link.dispatcher().on("result", event -> settle(event.id("id"), event.flag("ok")));
  }

  void ask(Event request, Outcome outcome) {
    ask(request, outcome, MAX_OPEN);
  }

  void askUrgently(Event request, Outcome outcome) {
    ask(request, outcome, MAX_OPEN_WITH_ALARMS);
  }

  private void ask(Event request, Outcome outcome, int limit) {
    if (!link.isUp()) {
      outcome.failed();
    } else if (open.size() >= limit) {
      link.dropped("too-many-requests");
      outcome.failed();
    } else {
      int id = link.nextId();
      open.put(id, new Open(outcome, link.unlessAnswered(() -> settle(id, false))));
      link.send(request.with("id", id));
    }
  }

  @Override
  public void lost() {
    List.copyOf(open.keySet()).forEach(id -> settle(id, false));
  }

  private void settle(int id, boolean ok) {
    Open request = open.remove(id);
    if (request == null) {
      link.dropped("no-request");
      return;
    }
    request.deadline().cancel();
    if (ok) {
      request.outcome().done();
    } else {
      request.outcome().failed();
    }
  }
}
