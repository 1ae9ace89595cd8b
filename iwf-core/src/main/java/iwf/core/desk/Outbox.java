package iwf.core.desk;

import iwf.core.alert.Answer;
import iwf.core.directory.McpttId;
import iwf.core.time.Agenda;
import iwf.core.time.Retry;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Runs errands until they are settled. Each system gets them at a steady pace, and topics take
 * turns, so a large alert neither floods a peer nor holds up a small one. Nothing waits for an
 * answer to something else: a phone that is out of coverage takes half a minute to give none.
 */
final class Outbox {
  static final Duration TICK = Duration.ofMillis(10);
  static final int PER_TICK = 40;

  /** Unanswered at one time. A topic may always have one. */
  static final int MAX_PER_TOPIC = 2_000;

  static final int MAX_PER_ROUTE = 10_000;

  /** An MCPTT system by its domain, or a radio system by its name. */
  record Route(boolean radio, String name) {
    static Route to(McpttId id) {
      return new Route(false, id.domain());
    }

    static Route toRadios(String system) {
      return new Route(true, system);
    }
  }

  private record Address(Object topic, Object addressee) {}

  private final DeskContext context;
  private final Agenda agenda;
  private final Map<Address, Slot> slots = new LinkedHashMap<>();
  private final Map<Route, Line> lines = new HashMap<>();

  Outbox(DeskContext context) {
    this.context = context;
    this.agenda = context.agenda();
  }

  int size() {
    return slots.size();
  }

  /** Replaces any errand with this topic and addressee, once its last attempt is over. */
  void post(Object topic, Object addressee, Route route, Errand errand) {
    Slot slot =
        slots.computeIfAbsent(
            new Address(topic, addressee),
            address -> new Slot(address, lines.computeIfAbsent(route, Line::new)));
    slot.errand = errand;
    slot.attempts = 0;
    slot.hurry();
    context.journal().deliveriesPending(slots.size());
  }

  void withdraw(Object topic, Object addressee) {
    Slot slot = slots.get(new Address(topic, addressee));
    if (slot != null) {
      slot.errand = null;
      slot.closeIfIdle();
    }
  }

  /** The system is back: nothing for it waits any longer. */
  void hurry(Route route) {
    slots.values().stream().filter(slot -> slot.line.route.equals(route)).forEach(Slot::hurry);
  }

  /** One system's share. */
  private final class Line {
    final Route route;
    final Map<Object, Lane> lanes = new HashMap<>();
    final Set<Lane> turns = new LinkedHashSet<>();
    final Agenda.Timer pump = agenda.timer(this::pump);
    long tickEnds = agenda.now();
    int allowance;
    int unanswered;
    int users;

    Line(Route route) {
      this.route = route;
    }

    void offer(Lane lane) {
      if (!lane.ready.isEmpty()) {
        turns.add(lane);
        if (!pump.isRunning()) {
          pump.startAt(allowance > 0 ? agenda.now() : tickEnds);
        }
      }
    }

    private void pump() {
      if (agenda.now() - tickEnds >= 0) {
        tickEnds = agenda.now() + TICK.toNanos();
        allowance = PER_TICK;
      }
      // Set first, so that an errand that throws stops no other.
      pump.startAt(tickEnds);
      while (allowance > 0 && !turns.isEmpty()) {
        Lane lane = turns.iterator().next();
        turns.remove(lane);
        boolean room = lane.unanswered < MAX_PER_TOPIC && unanswered < MAX_PER_ROUTE;
        if (!lane.ready.isEmpty() && (room || lane.unanswered == 0)) {
          Slot slot = lane.ready.iterator().next();
          lane.ready.remove(slot);
          allowance--;
          offer(lane);
          slot.attempt();
        }
      }
      if (turns.isEmpty()) {
        pump.stop();
      }
    }
  }

  /** One topic's share of a line. */
  private static final class Lane {
    final Set<Slot> ready = new LinkedHashSet<>();
    int unanswered;
    int users;
  }

  /** One topic and addressee, which has at most one attempt under way. */
  private final class Slot {
    final Address address;
    final Line line;
    final Lane lane;
    final Retry retry = new Retry(agenda, context.random(), this::enqueue);
    @Nullable Errand errand;
    @Nullable Attempt underWay;
    int attempts;

    Slot(Address address, Line line) {
      this.address = address;
      this.line = line;
      this.lane = line.lanes.computeIfAbsent(address.topic(), topic -> new Lane());
      line.users++;
      lane.users++;
    }

    void hurry() {
      retry.reset();
      if (underWay == null) {
        enqueue();
      } else {
        underWay.hurried = true;
      }
    }

    void enqueue() {
      lane.ready.add(this);
      line.offer(lane);
    }

    void attempt() {
      Attempt attempt = new Attempt(Objects.requireNonNull(errand));
      underWay = attempt;
      attempts++;
      lane.unanswered++;
      line.unanswered++;
      attempt.timeout.start(attempt.of.patience());
      attempt.of.attempt(attempt::answered);
    }

    void closeIfIdle() {
      if (errand != null || underWay != null) {
        return;
      }
      retry.reset();
      lane.ready.remove(this);
      slots.remove(address);
      if (--lane.users == 0) {
        line.lanes.remove(address.topic());
      }
      if (--line.users == 0) {
        lines.remove(line.route);
      }
      context.journal().deliveriesPending(slots.size());
    }

    private final class Attempt {
      final Errand of;
      final int number = attempts + 1;
      final Agenda.Timer timeout = agenda.timer(() -> answered(Answer.failed("no answer")));
      boolean hurried;

      Attempt(Errand of) {
        this.of = of;
      }

      void answered(Answer answer) {
        timeout.stop();
        if (!equals(underWay)) {
          return;
        }
        boolean settled = false;
        try {
          // The errand may post its successor, which must find this attempt still under way.
          settled = of.equals(errand) && of.isSettledBy(answer);
        } finally {
          context.journal().attempted(of, answer, number, settled);
          finish(settled);
        }
      }

      private void finish(boolean settled) {
        underWay = null;
        lane.unanswered--;
        line.unanswered--;
        line.offer(lane);
        if (settled && of.equals(errand)) {
          errand = null;
        }
        if (errand == null) {
          closeIfIdle();
        } else if (hurried) {
          enqueue();
        } else {
          retry.later();
        }
      }
    }
  }
}
