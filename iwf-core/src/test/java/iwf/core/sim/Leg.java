package iwf.core.sim;

import iwf.core.directory.McpttId;
import iwf.core.floor.FloorPacket;
import iwf.core.media.FloorOptions;
import iwf.core.media.LocalMedia;
import iwf.core.media.RemoteMedia;
import iwf.core.signalling.Acceptance;
import iwf.core.signalling.Axis;
import iwf.core.signalling.Change;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.PrivateDialog;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Report;
import iwf.lmr.api.CallTerms;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/** One SIP dialog: what signalling makes of it for the core, and what its far end does. */
final class Leg implements Dialog.Incoming, PrivateDialog {
  /** What the far end is. */
  enum Role {
    PHONE,
    /** A non-controlling function in a regroup of ours. */
    FUNCTION,
    /** A controlling function. */
    SERVER,
    /** The controlling function of a regroup that a group of ours is in. */
    UPLINK,
    DUPLEX;

    boolean runsFloor() {
      return this == SERVER || this == UPLINK;
    }
  }

  final World world;
  final Loop loop;
  final Role role;
  final McpttId user;

  /** In a private call, whom the far end has been told that it talks to. */
  McpttId partner;

  /** Its member has given up the affiliation. */
  boolean dismissed;

  private final Mcptt system;
  private final Weather weather;
  private final int number;
  private final Pipe inward;
  private final Pipe outward;
  private final FarEnd farEnd;
  private final Deque<Change> changes = new ArrayDeque<>();
  private final List<FloorPacket> early = new ArrayList<>();
  private DialogEvents events;
  private Requests.Request request;
  private FloorOptions options;
  private Port port;

  // As the gateway's signalling sees it.
  private boolean established;
  private boolean over;

  /** As the far end sees it. */
  private boolean known;

  Leg(Mcptt system, Loop loop, Role role, McpttId user) {
    this.system = system;
    this.world = loop.world;
    this.weather = system.weather;
    this.loop = loop;
    this.role = role;
    this.user = user;
    this.inward = new Pipe(world);
    this.outward = new Pipe(world);
    this.farEnd = role.runsFloor() ? new FarFloor(this) : new Phone(this);
    this.number = system.enlist(this);
  }

  boolean isInCall() {
    return established && !dismissed;
  }

  boolean isUp() {
    return established && known;
  }

  void talk() {
    farEnd.talk();
  }

  /** The far end's INVITE has reached the loop. It may give up before the answer. */
  void call(Requests requests, BiFunction<RemoteMedia, Leg, DialogEvents> core) {
    boolean asks = !role.runsFloor() && role != Role.DUPLEX && world.chance(0.7);
    options = options(asks, asks && world.chance(0.5));
    request = requests.open(this);
    events = core.apply(Port.media(this, options), this);
    if (world.chance(0.1)) {
      world.after(world.between(0, 4_000), this::leave);
    }
  }

  /**
   * The gateway's INVITE sets out. The far end decides with {@link #answer} or {@link #decline}.
   */
  void invite(DialogEvents listener, Indicators said, Runnable arrival) {
    events = listener;
    world.note(this, "is invited", said.declared());
    send(
        () -> {
          system.emergencies.told(this, said);
          arrival.run();
        },
        () -> decline(Refusal.UNREACHABLE));
  }

  void answer(FloorOptions offered) {
    boolean asked = offered.implicitRequest() && world.chance(0.9);
    boolean granted = asked && offered.granted() && world.chance(0.5);
    options = options(asked, granted);
    receive(
        () -> {
          established = true;
          tell(core -> core.accepted(Port.media(this, options)));
        },
        () -> finish(core -> core.refused(Refusal.UNREACHABLE)));
    begin(asked && role.runsFloor());
  }

  void decline(Refusal refusal) {
    end(core -> core.refused(refusal));
  }

  void end(Consumer<DialogEvents> last) {
    inward.send(weather.delay(), () -> finish(last));
  }

  void provisionally(Consumer<DialogEvents> event) {
    receive(() -> tell(event), () -> {});
  }

  /** BYE or CANCEL, which may never arrive. */
  void leave() {
    known = false;
    receive(() -> finish(DialogEvents::ended), () -> {});
  }

  /** The far end has restarted. */
  void forget() {
    known = false;
  }

  void reinvite(McpttId by, Indicators said, Requests requests) {
    Change change = new Change(by, said, !role.runsFloor() && world.chance(0.5));
    provisionally(
        core -> {
          world.note(this, "re-invites", said);
          system.emergencies.told(this, said);
          Requests.Request asked = requests.open(this);
          core.changeRequested(
              change,
              new Change.Reply() {
                @Override
                public void accept(Report report, boolean floorRequested) {
                  asked.answer("re-INVITE: accepted");
                  system.emergencies.told(Leg.this, report.indicators());
                }

                @Override
                public void refuse(Refusal refusal, Indicators standing) {
                  asked.answer("re-INVITE: refused");
                }
              });
        });
  }

  void moveMedia() {
    provisionally(core -> core.mediaChanged(Port.media(this, options)));
  }

  void connected(Port sockets) {
    port = sockets;
    early.forEach(packet -> loop.post(() -> port.arrived(packet)));
  }

  void toGateway(FloorPacket packet) {
    if (known) {
      weather.datagram(
          port == null ? () -> arriveEarly(packet) : () -> loop.run(() -> port.arrived(packet)));
    }
  }

  private void arriveEarly(FloorPacket packet) {
    if (port == null) {
      early.add(packet);
    } else {
      loop.run(() -> port.arrived(packet));
    }
  }

  /** False once there is nobody to send to. */
  boolean sendVoice() {
    if (known && port != null) {
      world.tally.add("traffic: milliseconds of speech", Speech.PACKET_MILLIS);
      weather.datagram(() -> loop.run(port::voiceArrived));
    }
    return known && !over && !loop.isDead();
  }

  void toFarEnd(FloorPacket packet) {
    if (farEnd.heeds(packet.message())) {
      weather.datagram(() -> farEnd.receive(packet));
    }
  }

  @Override
  public void accept(Acceptance acceptance) {
    accepted("group INVITE: accepted");
    system.emergencies.told(this, acceptance.report().indicators());
  }

  @Override
  public void accept(LocalMedia media, CallTerms terms, McpttId callee, Report report) {
    partner = callee;
    accepted("private INVITE: accepted");
  }

  private void accepted(String outcome) {
    request.answer(outcome);
    established = true;
    send(() -> begin(options.implicitRequest()), () -> finish(DialogEvents::ended));
  }

  @Override
  public void refuse(Refusal refusal) {
    world.note(this, "is refused", refusal);
    request.answer(loop.group == null ? "private INVITE: refused" : "group INVITE: refused");
    close();
  }

  @Override
  public void refuse(Refusal refusal, Indicators standing) {
    refuse(refusal);
  }

  @Override
  public void refuse(CallTerms offered, Set<Axis> unsupported) {
    refuse(Refusal.UNUSABLE_MEDIA);
  }

  @Override
  public void refuseLike(Dialog refused) {
    refuse(Refusal.REQUIRED_MEMBER_REFUSED);
  }

  @Override
  public void awaitRequired() {}

  @Override
  public void ringing() {}

  @Override
  public void hangUp() {
    world.note(this, "is hung up on");
    close();
  }

  @Override
  public void verify() {
    if (established) {
      Runnable forgotten = () -> finish(DialogEvents::forgotten);
      send(() -> receive(known ? () -> {} : forgotten, forgotten), forgotten);
    }
  }

  @Override
  public void change(Change change) {
    world.note(this, "is told", change.indicators());
    changes.add(change);
    if (changes.size() == 1) {
      sendChange();
    }
  }

  private void sendChange() {
    Runnable unreachable = () -> changeAnswered(Refusal.UNREACHABLE);
    send(
        () -> {
          if (!known) {
            end(DialogEvents::forgotten);
          } else if (weather.mishap("fault: re-INVITE put off")) {
            receive(() -> changeAnswered(Refusal.NO_RESOURCES), unreachable);
          } else {
            system.emergencies.told(this, changes.element().indicators());
            Refusal refusal =
                role.runsFloor() && world.chance(0.1) ? Refusal.URGENCY_NOT_ALLOWED : null;
            receive(() -> changeAnswered(refusal), unreachable);
          }
        },
        unreachable);
  }

  private void changeAnswered(Refusal refusal) {
    changes.remove();
    tell(core -> core.changeAnswered(refusal));
    if (!changes.isEmpty() && !over) {
      sendChange();
    }
  }

  /** Those whom no hang time sends away leave by themselves, and so do some of the others. */
  private void begin(boolean floorAsked) {
    known = true;
    farEnd.begin(floorAsked);
    if (role != Role.PHONE || system.outlastsSilence(this) || world.chance(0.3)) {
      world.after(world.between(World.SECOND, 150 * World.SECOND), this::leave);
    }
  }

  private FloorOptions options(boolean implicit, boolean granted) {
    OptionalInt none = OptionalInt.empty();
    return new FloorOptions(world.chance(0.5), none, implicit, granted, none, none);
  }

  private void send(Runnable arrival, Runnable timedOut) {
    weather.transaction(outward, arrival, timedOut);
  }

  private void receive(Runnable arrival, Runnable timedOut) {
    weather.transaction(inward, arrival, timedOut);
  }

  /** An event that is on its way to the loop can cross a hang-up. */
  private void tell(Consumer<DialogEvents> event) {
    if (!over) {
      loop.post(() -> event.accept(events));
    }
  }

  private void finish(Consumer<DialogEvents> last) {
    if (!over) {
      world.note(this, "ends");
      tell(last);
      close();
    }
  }

  private void close() {
    over = true;
    system.legs.remove(this);
    if (request != null) {
      request.withdraw();
    }
  }

  @Override
  public String toString() {
    return loop + "/" + user.user() + "#" + number + " " + role;
  }
}
