package iwf.core.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.McpttId;
import iwf.core.floor.FloorMessage;
import iwf.core.floor.FloorPacket;
import iwf.core.media.FloorOptions;
import iwf.core.media.RemoteMedia;
import iwf.core.media.SpeechFormat;
import iwf.core.signalling.Acceptance;
import iwf.core.signalling.Change;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Report;
import iwf.lmr.api.Codec;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Collectors;

/** The far end of one MCPTT leg: a phone, or a server. */
class FakePeer implements Dialog.Incoming {
  static final InetSocketAddress ADDRESS =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 9);
  static final FloorOptions PLAIN = FloorOptions.NONE;
  static final FloorOptions QUEUEING = options(true, false, false);
  static final FloorOptions IMPLICIT = options(false, true, false);
  static final FloorOptions GRANTED = options(false, true, true);

  final Stage rig;
  final Invitation invitation;
  DialogEvents events;
  FakePort port;
  FloorOptions offer;
  Acceptance acceptance;
  Refusal refusal;
  Indicators standing;
  final List<Change> changes = new ArrayList<>();
  Dialog refusedLike;
  boolean toldOfRequired;
  boolean hungUp;
  int verifications;

  FakePeer(Stage rig, Invitation invitation) {
    this.rig = rig;
    this.invitation = invitation;
  }

  static FloorOptions options(boolean queueing, boolean implicit, boolean granted) {
    var none = OptionalInt.empty();
    return new FloorOptions(queueing, none, implicit, granted, none, none);
  }

  static RemoteMedia media(FloorOptions options) {
    var format = new SpeechFormat(96, Codec.AMR_WB, false, SpeechFormat.ALL_MODES);
    return new RemoteMedia(ADDRESS, true, format, List.of(format), 1, ADDRESS, options);
  }

  FakePeer answers(FloorOptions options) {
    events.accepted(media(options));
    rig.settle();
    return this;
  }

  void refuses(Refusal why) {
    events.refused(why);
    rig.settle();
  }

  void leaves() {
    events.ended();
    rig.settle();
  }

  void sends(FloorMessage message) {
    sends(FloorPacket.of(message));
  }

  void sends(FloorPacket packet) {
    port.events.floorPacket(packet);
    rig.settle();
  }

  void requests() {
    sends(new FloorMessage.Request(OptionalInt.empty(), null));
  }

  void releases() {
    sends(new FloorMessage.Release(null));
  }

  void grants() {
    sends(new FloorMessage.Granted(30, 1, OptionalInt.empty()));
  }

  void announces(McpttId talker) {
    sends(new FloorMessage.Taken(talker, true, 1, OptionalInt.empty()));
  }

  /** The floor messages since the last look. */
  List<FloorMessage> got() {
    List<FloorMessage> messages = port.sent.stream().map(FloorPacket::message).toList();
    port.sent.clear();
    return messages;
  }

  /** The Floor Indicator of the last floor message. */
  int indicator() {
    return port.sent.get(port.sent.size() - 1).indicator();
  }

  /** Their kinds, as in "Granted Idle". */
  String gotKinds() {
    return got().stream().map(m -> m.getClass().getSimpleName()).collect(Collectors.joining(" "));
  }

  /** The only floor message since the last look. */
  <T> T got(Class<T> kind) {
    List<FloorMessage> messages = got();
    assertEquals(1, messages.size(), messages::toString);
    return assertInstanceOf(kind, messages.get(0));
  }

  @Override
  public void accept(Acceptance given) {
    assertTrue(acceptance == null && refusal == null, "answered twice");
    acceptance = given;
  }

  @Override
  public void refuse(Refusal given) {
    assertTrue(acceptance == null && refusal == null, "answered twice");
    refusal = given;
  }

  @Override
  public void refuse(Refusal given, Indicators indicators) {
    refuse(given);
    standing = indicators;
  }

  @Override
  public void refuseLike(Dialog refused) {
    refuse(Refusal.REQUIRED_MEMBER_REFUSED);
    refusedLike = refused;
  }

  @Override
  public void awaitRequired() {
    toldOfRequired = true;
  }

  @Override
  public void change(Change change) {
    changes.add(change);
  }

  /** Answers the only change since the last look, and gives it. */
  Change answersChange(Refusal why) {
    assertEquals(1, changes.size(), changes::toString);
    Change change = changes.remove(0);
    events.changeAnswered(why);
    rig.settle();
    return change;
  }

  /** Sends a re-INVITE. */
  Answer asks(McpttId user, Indicators indicators, boolean floor) {
    var answer = new Answer();
    events.changeRequested(new Change(user, indicators, floor), answer);
    rig.settle();
    return answer;
  }

  /** The answer to a re-INVITE. */
  static final class Answer implements Change.Reply {
    Refusal refusal;
    Indicators standing;
    boolean floorRequested;

    @Override
    public void accept(Report report, boolean requested) {
      standing = report.indicators();
      floorRequested = requested;
    }

    @Override
    public void refuse(Refusal why, Indicators indicators) {
      refusal = why;
      standing = indicators;
    }
  }

  @Override
  public void hangUp() {
    hungUp = true;
  }

  @Override
  public void verify() {
    verifications++;
  }
}
