package iwf.sip.stack;

import iwf.sip.stack.Siblings.Place;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Passes a request whole to the sibling that is to serve it, and that one's answers back by the way
 * that the request came. The transaction and the dialog are the sibling's, and so is the Contact.
 */
final class Handoff {
  /** Of each table. The oldest entry makes room. */
  private static final int MAX_REMEMBERED = 50_000;

  private static final int MAX_HELD = 5_000;
  private static final Duration HOLD_STEP = Duration.ofMillis(100);

  /** Longer than a takeover. Nobody would repeat a request that came by TCP. */
  private static final int HOLD_STEPS = 60;

  private record Passed(String sibling, Consumer<byte[]> reply) {}

  /** What is done with a request that is not passed on. */
  interface Locally {
    void serve();

    void refuse();
  }

  private final SipStack stack;
  private final Siblings siblings;
  private final Map<String, Passed> byTicket = new LinkedHashMap<>();

  /** For a peer that sends a dialog's requests to the address that it first used. */
  private final Map<String, String> byCall = new LinkedHashMap<>();

  private final Set<String> held = new HashSet<>();

  Handoff(SipStack stack, Siblings siblings) {
    this.stack = stack;
    this.siblings = siblings;
  }

  void route(SipRequest request, Hop source, Consumer<byte[]> reply, Locally locally) {
    if (!held.contains(ticketOf(request))) {
      route(request, source, reply, locally, HOLD_STEPS);
    } else if (request.method().equals("CANCEL") && held.size() < MAX_HELD) {
      String own = "CANCEL " + ticketOf(request);
      if (held.add(own)) {
        stack.timers.schedule(
            HOLD_STEP,
            () -> {
              held.remove(own);
              route(request, source, reply, locally);
            });
      }
    }
  }

  private void route(
      SipRequest request, Hop source, Consumer<byte[]> reply, Locally locally, int steps) {
    String ticket = ticketOf(request);
    Place place = placeOf(request, source);
    held.remove(ticket);
    if (place instanceof Siblings.At at) {
      remember(byTicket, ticket, new Passed(at.sibling(), reply));
      remember(byCall, request.callId(), at.sibling());
      siblings.pass(at.sibling(), ticket, source, request.encode());
    } else if (place instanceof Siblings.Here) {
      byCall.remove(request.callId());
      locally.serve();
    } else if (steps == 0 || held.size() >= MAX_HELD) {
      locally.refuse();
    } else {
      held.add(ticket);
      stack.timers.schedule(HOLD_STEP, () -> route(request, source, reply, locally, steps - 1));
    }
  }

  void answered(String ticket, byte[] response) {
    Passed passed = byTicket.get(ticket);
    if (passed != null) {
      passed.reply().accept(response);
    }
  }

  private Place placeOf(SipRequest request, Hop source) {
    Passed earlier = byTicket.get(ticketOf(request));
    if (earlier != null && siblings.isAlive(earlier.sibling())) {
      return new Siblings.At(earlier.sibling());
    }
    if (request.toTag().isEmpty() && !request.method().equals("CANCEL")) {
      return stack.jain.findTransaction(request.jain, true) != null
          ? Place.HERE
          : siblings.placeOf(request, source);
    }
    // A dead sibling's dialog gets 481 here, which tells the peer at once.
    String sibling = byCall.get(request.callId());
    return sibling != null && siblings.isAlive(sibling) ? new Siblings.At(sibling) : Place.HERE;
  }

  /** A CANCEL, and the ACK of a refusal, have their INVITE's. */
  private static String ticketOf(SipRequest request) {
    return request.branch() + " " + request.cseq() + " " + request.callId();
  }

  private static <V> void remember(Map<String, V> table, String key, V value) {
    table.remove(key);
    table.put(key, value);
    if (table.size() > MAX_REMEMBERED) {
      table.remove(table.keySet().iterator().next());
    }
  }

  /** The way back to a far end whose request a sibling has passed on. */
  record Relayed(Hop local, Hop remote, Consumer<byte[]> back) implements Link {
    @Override
    public void send(byte[] message) {
      back.accept(message);
    }
  }
}
