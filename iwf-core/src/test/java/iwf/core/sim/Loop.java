package iwf.core.sim;

import iwf.core.directory.McpttId;
import iwf.core.time.Agenda;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** An event loop of the gateway. After each event, it looks at who is heard where. */
final class Loop {
  final World world;
  final Agenda agenda;
  final List<Voice> voices = new ArrayList<>();

  /** Who may hear its calls by SIP. Null unless it is a group of ours. */
  Set<McpttId> members;

  /** The groups whose talkgroups it has ever been given. */
  final Set<McpttId> carries = new HashSet<>();

  /** Null for the desk, and for the private calls, which have a floor each. */
  final McpttId group;

  private final String name;
  private final Pipe inbox;
  private final Agenda.Timer alarm;
  private boolean dead;

  Loop(World world, String name, McpttId group) {
    this.world = world;
    this.name = name;
    this.group = group;
    this.agenda = new Agenda(world.clock.now());
    this.inbox = new Pipe(world);
    this.alarm = world.clock.timer(() -> run(() -> {}));
  }

  /** From another thread: in order, and now and then after a stall. */
  void post(Runnable event) {
    inbox.send(world.chance(0.02) ? world.between(1, 100) : 0, () -> run(event));
  }

  void run(Runnable event) {
    if (dead) {
      return;
    }
    agenda.advanceTo(world.clock.now());
    event.run();
    agenda.advanceTo(agenda.now());
    inspect();
    if (!agenda.isEmpty()) {
      alarm.startAt(agenda.nextDeadline());
    }
  }

  void kill() {
    dead = true;
  }

  boolean isDead() {
    return dead;
  }

  /** Whether another system's temporary group decides who talks here. */
  boolean hasUplink() {
    return voices.stream().anyMatch(voice -> voice instanceof Port port && port.isUplink());
  }

  private void inspect() {
    voices.removeIf(Voice::isSpent);
    Speech live = null;
    int granted = 0;
    for (Voice voice : voices) {
      voice.inspect();
      granted += voice.holdsGrant() ? 1 : 0;
      Speech heard = voice.playing();
      if (group != null && heard != null && !heard.isOver() && !heard.mayOverlap) {
        world.check(
            live == null || live == heard, Invariant.ONE_TALKER, this, "passes on two talkers");
        live = heard;
      }
    }
    world.check(
        group == null || granted <= 1,
        Invariant.ONE_TALKER,
        this,
        "has granted two legs the floor");
  }

  @Override
  public String toString() {
    return name;
  }
}
