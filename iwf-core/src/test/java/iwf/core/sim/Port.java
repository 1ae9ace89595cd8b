package iwf.core.sim;

import iwf.core.directory.McpttId;
import iwf.core.floor.FloorMessage;
import iwf.core.floor.FloorPacket;
import iwf.core.floor.FloorTimers;
import iwf.core.media.FloorOptions;
import iwf.core.media.LocalMedia;
import iwf.core.media.McpttPort;
import iwf.core.media.RemoteMedia;
import iwf.core.media.SpeechFormat;
import iwf.lmr.api.Codec;
import java.net.InetSocketAddress;
import java.util.List;

/** The sockets of one MCPTT leg. It judges speech by the floor messages that have passed. */
final class Port extends Voice implements McpttPort {
  private static final InetSocketAddress NOWHERE =
      InetSocketAddress.createUnresolved("simulation", 9);
  private static final long TAIL = FloorTimers.TAIL.toMillis();
  private static final long ANSWER_WITHIN = FloorTimers.T3.toMillis() + World.SECOND;

  /** T1 before the first packet, T2 and T3. */
  private static final long LONGEST_GRANT = (4 + Town.LONGEST_TALK + 3 + 1) * World.SECOND;

  private final McpttId peer;
  private final Runnable freed;
  private Leg leg;
  private Events events;

  /** Whoever does not run the floor may talk. */
  private boolean permitted;

  private boolean revoked;
  private long grantedAt;

  /** The gateway has sent speech to a server, and no Floor Release since. */
  private boolean talked;

  private long forbiddenAt = Long.MIN_VALUE / 2;
  private long sent;

  Port(Loop loop, McpttId peer, Runnable freed) {
    super(loop);
    this.freed = freed;
    this.peer = peer;
  }

  static RemoteMedia media(Leg leg, FloorOptions options) {
    SpeechFormat format = new SpeechFormat(96, Codec.AMR_WB, false, SpeechFormat.ALL_MODES);
    InetSocketAddress floor = leg.role == Leg.Role.DUPLEX ? null : NOWHERE;
    return new RemoteMedia(NOWHERE, true, format, List.of(format), 1, floor, options, leg);
  }

  boolean isUplink() {
    return leg != null && leg.role == Leg.Role.UPLINK;
  }

  boolean talksTo(McpttId user) {
    return user.equals(leg.partner);
  }

  void arrived(FloorPacket packet) {
    if (closed) {
      return;
    }
    FloorMessage message = packet.message();
    world.note(this, "receives", message);
    if (leg.role.runsFloor()) {
      if (message instanceof FloorMessage.Granted) {
        permitted = true;
      } else if (message instanceof FloorMessage.Revoke) {
        permitted = false;
      } else if (packet.has(FloorPacket.DUAL_FLOOR) && playing() != null) {
        playing().mayOverlap = true;
      }
    } else if (message instanceof FloorMessage.Release) {
      forbid();
    } else if (message instanceof FloorMessage.Request && !isRelayed()) {
      long before = sent;
      world.after(
          ANSWER_WITHIN,
          () ->
              world.check(
                  sent > before || closed || loop.isDead() || isRelayed(),
                  Invariant.ONE_ANSWER,
                  this,
                  "has no answer to its Floor Request"));
    }
    events.floorPacket(packet);
  }

  void voiceArrived() {
    if (closed) {
      return;
    }
    events.voiceArrived(true);
    if (isCapturing() && leg.role == Leg.Role.PHONE && !isBetweenPhones()) {
      world.check(
          permitted || world.now() - forbiddenAt <= TAIL,
          Invariant.SILENT_AFTER_DENIAL,
          this,
          "is heard without the floor");
    }
    storePacket();
  }

  /** Somebody else answers its requests. */
  private boolean isRelayed() {
    return isBetweenPhones() || loop.hasUplink();
  }

  /** In a call between phones that the caller's system controls, everything passes through. */
  private boolean isBetweenPhones() {
    return loop.group == null && !Town.isRadio(leg.partner);
  }

  private void forbid() {
    if (permitted) {
      permitted = false;
      forbiddenAt = world.now();
      if (isCapturing()) {
        captured.mayOverlap = true;
      }
    }
  }

  @Override
  public LocalMedia describe(FloorOptions options) {
    return new LocalMedia(NOWHERE, NOWHERE, options);
  }

  @Override
  public void connect(RemoteMedia remote, Events listener) {
    events = listener;
    if (leg == null) {
      leg = (Leg) remote.policy();
      permitted = leg.role.runsFloor() && remote.floorOptions().granted();
      leg.connected(this);
    }
  }

  @Override
  public void send(FloorPacket packet) {
    FloorMessage message = packet.message();
    world.note(this, "sends", message);
    world.check(!closed, Invariant.NOTHING_LEFT, this, "is used after it was closed");
    if (leg == null) {
      return;
    }
    sent++;
    if (leg.role.runsFloor()) {
      permitted &= !(message instanceof FloorMessage.Release);
      talked &= !(message instanceof FloorMessage.Release);
    } else if (message instanceof FloorMessage.Granted) {
      grantedAt = permitted ? grantedAt : world.now();
      permitted = true;
      revoked = false;
      world.count("floor: granted");
    } else if (message instanceof FloorMessage.Revoke) {
      revoked = true;
      world.count("floor: revoked");
    } else if (message instanceof FloorMessage.Taken || message instanceof FloorMessage.Idle) {
      forbid();
    } else if (message instanceof FloorMessage.Deny) {
      world.count("floor: denied");
    } else if (message instanceof FloorMessage.QueuePositionInfo) {
      world.count("floor: queued");
    }
    leg.toFarEnd(packet);
  }

  @Override
  public void ignoreFirstTalker(boolean ignore) {}

  @Override
  public void sendAs(int ssrc) {}

  @Override
  public void close() {
    world.check(!closed, Invariant.NOTHING_LEFT, this, "is closed twice");
    closed = true;
    freed.run();
  }

  @Override
  McpttId user() {
    return leg.user;
  }

  @Override
  boolean holdsGrant() {
    return !closed && permitted && !revoked && !leg.role.runsFloor();
  }

  @Override
  void inspect() {
    Speech heard = playing();
    if (permitted && isRelayed()) {
      grantedAt = world.now();
    }
    world.check(
        closed || !permitted || leg.role.runsFloor() || world.now() - grantedAt <= LONGEST_GRANT,
        Invariant.KEY_UP_ENDS,
        this,
        "has kept the floor too long");
    if (heard == null) {
      world.check(
          !talked || closed,
          Invariant.KEY_UP_ENDS,
          this,
          "keeps the server's floor with nothing to say");
      return;
    }
    talked = leg.role == Leg.Role.SERVER && !isBetweenPhones();
    boolean meant =
        loop.group == null
            ? talksTo(heard.source.user())
            : leg.role != Leg.Role.PHONE || loop.members.contains(leg.user);
    world.check(
        meant && !closed && leg.isInCall(),
        Invariant.RIGHT_AUDIENCE,
        this,
        "hears a call that it is not in");
    world.check(
        permitted || leg.role != Leg.Role.SERVER || isBetweenPhones(),
        Invariant.SILENT_AFTER_DENIAL,
        this,
        "sends speech without the floor");
  }

  @Override
  public String toString() {
    return leg == null ? loop + "/" + peer.user() : leg.toString();
  }
}
