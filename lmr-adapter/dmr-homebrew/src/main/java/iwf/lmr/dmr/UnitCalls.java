package iwf.lmr.dmr;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.PrivateCall;
import iwf.lmr.api.PrivateCalls;
import iwf.lmr.api.Talker;
import iwf.lmr.dmr.wire.Route;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Private calls. DMR neither sets one up nor clears it: a call is the transmissions between two
 * units, from the first until they have been quiet for the hang time.
 */
final class UnitCalls implements PrivateCalls {
  private static final int MAX_CALLS = 256;
  private static final int MAX_RADIOS = 10_000;

  private final AdapterHost host;
  private final HomebrewSettings settings;
  private final Transmitter transmitter;
  private final PrivateCalls.Listener listener;
  private final Set<Integer> phones = new HashSet<>();
  private final Map<Integer, UnitCall> byRadio = new HashMap<>();

  /** A radio listens to one slot, and this is the only way to learn which. */
  private final Recent<Integer, Integer> lastSlots = new Recent<>(MAX_RADIOS);

  UnitCalls(
      AdapterHost host,
      HomebrewSettings settings,
      Transmitter transmitter,
      PrivateCalls.Listener listener) {
    this.host = host;
    this.settings = settings;
    this.transmitter = transmitter;
    this.listener = listener;
  }

  @Override
  public void standFor(int unit) {
    phones.add(unit);
  }

  /** Nothing says whether the radio is there, so the call counts as answered. */
  @Override
  public PrivateCall call(int caller, int callee, CallTerms terms, PrivateCall.Events events) {
    UnitCall call = newCall(callee, caller);
    call.reportTo(events);
    if (!transmitter.isUp()) {
      events.refused(PrivateCall.Refusal.UNREACHABLE);
    } else if (open(callee, call)) {
      events.answered();
      call.accept(terms);
    } else {
      events.refused(PrivateCall.Refusal.FAILED);
    }
    return call;
  }

  /** Takes the start of any transmission. Gives the call that it belongs to, or that it places. */
  @Nullable Ear heard(Route route, Talker talker) {
    int radio = route.source();
    lastSlots.put(radio, route.slot());
    if (!route.individual() || !talker.isKnown()) {
      return null;
    }
    UnitCall current = byRadio.get(radio);
    if (current != null && current.phone() == route.destination()) {
      return current.ear();
    }
    if (!phones.contains(route.destination()) || phones.contains(radio)) {
      return null;
    }
    UnitCall call = newCall(radio, route.destination());
    if (!open(radio, call)) {
      return null;
    }
    call.reportTo(
        listener.called(
            radio, route.destination(), CallTerms.USUAL.withUrgency(talker.urgency()), call));
    call.keepOpen();
    return call.ear();
  }

  void endAll() {
    List.copyOf(byRadio.values()).forEach(UnitCall::end);
  }

  private UnitCall newCall(int radio, int phone) {
    return new UnitCall(
        host,
        transmitter,
        settings.privateHangTime(),
        phone,
        () ->
            new Route(
                Objects.requireNonNullElse(lastSlots.get(radio), settings.slot()),
                true,
                phone,
                radio),
        closed -> byRadio.remove(radio, closed));
  }

  private boolean open(int radio, UnitCall call) {
    UnitCall old = byRadio.get(radio);
    if (old != null) {
      old.end();
    }
    if (byRadio.size() == MAX_CALLS) {
      return false;
    }
    byRadio.put(radio, call);
    return true;
  }
}
