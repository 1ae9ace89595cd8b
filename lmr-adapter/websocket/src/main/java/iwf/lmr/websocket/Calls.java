package iwf.lmr.websocket;

import iwf.lmr.api.CallTerms;
import iwf.lmr.api.PrivateCall;
import iwf.lmr.api.PrivateCalls;
import iwf.lmr.api.Urgency;
import iwf.lmr.websocket.wire.Address;
import iwf.lmr.websocket.wire.BadEventException;
import iwf.lmr.websocket.wire.Event;
import iwf.lmr.websocket.wire.Fields;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/** The private calls. The client's have odd ids and ours even, so that two never cross. */
final class Calls implements PrivateCalls, Link.Part {
  static final int MAX_CALLS = 10_000;

  /** How many more there may be, if they are urgent. */
  private static final int RESERVE = 1_000;

  private final Link link;
  private final Lines lines;
  private final PrivateCalls.Listener listener;
  private final Set<Integer> standsFor = new LinkedHashSet<>();
  private final Map<Integer, Call> calls = new HashMap<>();
  private int lastId;

  Calls(Link link, Lines lines, PrivateCalls.Listener listener) {
    this.link = link;
    this.lines = lines;
    this.listener = listener;
    link.add(this);
    link.dispatcher().on("call", this::dialled);
    on("ringing", (call, event) -> call.radioRings());
    on("answer", (call, event) -> call.radioAnswers());
    on(
        "refuse",
        (call, event) ->
            call.radioRefuses(
                event
                    .spare("reason", name -> event.word(name, PrivateCall.Refusal.class))
                    .orElse(PrivateCall.Refusal.FAILED)));
    on("forward", (call, event) -> call.radioForwards(unit(event, "unit")));
    on("hang-up", (call, event) -> call.radioHangsUp());
  }

  @Override
  public void standFor(int unit) {
    if (standsFor.add(unit)) {
      link.send(Event.of("stand-for").with("unit", unit));
    }
  }

  @Override
  public PrivateCall call(int caller, int callee, CallTerms terms, PrivateCall.Events events) {
    do {
      lastId = lastId % (Integer.MAX_VALUE - 1) + 2;
    } while (calls.containsKey(lastId));
    Call call = newCall(lastId);
    if (!link.isUp()) {
      events.refused(PrivateCall.Refusal.UNREACHABLE);
    } else if (!hasRoomFor(terms)) {
      events.refused(PrivateCall.Refusal.FAILED);
    } else {
      calls.put(lastId, call);
      call.offer(caller, callee, terms, events);
    }
    return call;
  }

  @Override
  public void describe(Event welcome) {
    welcome.with("standsFor", standsFor);
  }

  @Override
  public void lost() {
    List.copyOf(calls.values()).forEach(Call::lost);
  }

  private void dialled(Event event) {
    int id = event.id("call");
    if (id % 2 == 0 || calls.containsKey(id)) {
      throw new BadEventException("call", "must be an odd number that no other call has");
    }
    int caller = unit(event, "caller");
    int callee = unit(event, "callee");
    CallTerms terms = Fields.terms(event);
    if (hasRoomFor(terms)) {
      Call call = newCall(id);
      call.dialled(listener.called(caller, callee, terms, call));
      calls.put(id, call);
    } else {
      link.send(Address.call(id).event("refuse").with("reason", PrivateCall.Refusal.FAILED));
    }
  }

  private Call newCall(int id) {
    return new Call(link, lines, Address.call(id), () -> calls.remove(id));
  }

  private boolean hasRoomFor(CallTerms terms) {
    boolean room = calls.size() < MAX_CALLS + (terms.urgency() == Urgency.NORMAL ? 0 : RESERVE);
    if (!room) {
      link.dropped("too-many-calls");
    }
    return room;
  }

  private int unit(Event event, String name) {
    return event.number(name, 1, link.abilities().maxUnit());
  }

  private void on(String type, BiConsumer<Call, Event> handler) {
    link.dispatcher()
        .on(
            type,
            event -> {
              Call call = calls.get(event.id("call"));
              if (call == null) {
                link.dropped("no-call");
              } else {
                handler.accept(call, event);
              }
            });
  }
}
