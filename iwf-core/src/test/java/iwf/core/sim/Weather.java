package iwf.core.sim;

import java.util.List;

/** How badly the networks, the disk and the machine behave just now. */
final class Weather {
  /** RFC 3261's timers B and F. */
  static final int TIMEOUT = 32 * World.SECOND;

  private final World world;
  private double loss;
  private int jitter;

  /** Nothing passes between the gateway and the MCPTT system. */
  boolean partitioned;

  Weather(World world) {
    this.world = world;
  }

  void change() {
    loss = world.any(List.of(0.0, 0.0, 0.02, 0.1, 0.3));
    jitter = world.any(List.of(0, 20, 200, 1_500));
    world.note("weather", "loss and jitter", List.of(loss, jitter));
  }

  void clear() {
    loss = 0;
    jitter = 0;
  }

  /** As likely as the loss of a packet. It is counted under this name. */
  boolean mishap(String what) {
    boolean happens = loss > 0 && world.chance(loss);
    if (happens) {
      world.count(what);
    }
    return happens;
  }

  int delay() {
    return world.between(1, world.chance(0.2) ? 10 + jitter : 10);
  }

  /** Floor control and RTP: lost, late, twice, or out of order. */
  void datagram(Runnable arrival) {
    if (!partitioned && !mishap("fault: datagram lost")) {
      int delay = delay();
      if (delay > Speech.PACKET_MILLIS) {
        world.count("fault: datagram late");
      }
      world.after(delay, arrival);
      if (mishap("fault: datagram duplicated")) {
        world.after(delay(), arrival);
      }
    }
  }

  /** SIP, which repeats what is lost until it times out. Exactly one of the tasks runs. */
  void transaction(Pipe pipe, Runnable arrival, Runnable timedOut) {
    int delay = delay();
    for (int wait = 500; delay < TIMEOUT && mishap("fault: SIP message repeated"); wait *= 2) {
      delay += wait;
    }
    if (partitioned || delay >= TIMEOUT) {
      world.count("fault: SIP timeout");
      world.after(TIMEOUT, timedOut);
    } else {
      pipe.send(delay, arrival);
    }
  }
}
