package iwf.core.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.controlling.ControlledGroup;
import iwf.core.directory.CallRules;
import iwf.core.directory.Directory;
import iwf.core.directory.FloorRules;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.directory.Permission;
import iwf.core.directory.PrivateProfile;
import iwf.core.directory.RadioSystem;
import iwf.core.directory.Standing;
import iwf.core.directory.UserProfile;
import iwf.core.emergency.Desk;
import iwf.core.group.Group;
import iwf.core.journal.Journal;
import iwf.core.media.FloorOptions;
import iwf.core.media.LocalMedia;
import iwf.core.media.RadioPort;
import iwf.core.participating.ParticipatingGroup;
import iwf.core.participating.ServerHabits;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Signalling;
import iwf.core.signalling.Signalling.AffiliationEvents;
import iwf.core.talk.GroupContext;
import iwf.lmr.api.Abilities;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;

/** A group of the real core between fake edges, on a clock that is just a number. */
final class Rig extends Stage {
  static final McpttId ALICE = McpttId.of("sip:alice@mcptt.test");
  static final McpttId BOB = McpttId.of("sip:bob@mcptt.test");
  static final McpttId CAROL = McpttId.of("sip:carol@mcptt.test");
  static final McpttId DISPATCH = McpttId.of("sip:dispatch@mcptt.test");
  static final McpttId GATEWAY = McpttId.of("sip:iwf@lmr.test");
  static final McpttId ENGINE = McpttId.of("sip:engine5@lmr.test");
  static final McpttId REPEATER = McpttId.of("sip:repeater@lmr.test");
  static final Talker ENGINE_IN_TROUBLE = Talker.of(51).withUrgency(Urgency.EMERGENCY);
  static final int ENGINE_UNIT = 51;
  static final int ALICE_UNIT = 7001;
  static final int DEFAULT_UNIT = 9999;

  final List<FakePeer> invited = new ArrayList<>();
  final List<Signalling.AffiliationEvents> affiliations = new ArrayList<>();

  final Map<McpttId, Member> members = new LinkedHashMap<>();
  final FakeRadio p25 = new FakeRadio(this, "p25", () -> this.group.radio("p25"));
  final FakeRadio analog = new FakeRadio(this, "analog", () -> this.group.radio("analog"));

  // Set these before building.
  GroupType type = GroupType.PREARRANGED;
  boolean enabled = true;
  boolean broadcast;
  boolean preconfigured;
  Abilities trunked =
      Abilities.speaking(Codec.IMBE)
          .with(Abilities.Feature.TALKER_ID)
          .with(Abilities.Feature.ARBITRATION);
  final Map<McpttId, Set<Permission>> may =
      new HashMap<>(Map.of(DISPATCH, Set.of(Permission.CANCEL_EMERGENCY)));

  FloorRules floor = FloorRules.DEFAULT;
  CallRules call = CallRules.DEFAULT;
  ServerHabits habits = new ServerHabits(true, true);
  List<FakeRadio> radios = List.of(p25);

  int deaffiliations;
  Group group;
  McpttId id;

  /** Adds a member who is always affiliated. */
  Rig member(McpttId user, int priority) {
    return member(new Member(user, priority, false, true, false, true, true));
  }

  Rig member(Member member) {
    members.put(member.id(), member);
    return this;
  }

  Rig controlling() {
    id = McpttId.of("sip:ems@lmr.test");
    return start(new ControlledGroup(context(null), radioPorts()));
  }

  Rig participating() {
    id = McpttId.of("sip:fire@mcptt.test");
    return start(new ParticipatingGroup(context("county"), habits, radioPorts()));
  }

  private Rig start(Group built) {
    group = built;
    group.start();
    radios.forEach(radio -> radio.link(true));
    return this;
  }

  /** A member asks to be in the call. */
  FakePeer calls(McpttId caller, FloorOptions options) {
    return calls(caller, Indicators.NONE, options);
  }

  FakePeer calls(McpttId caller, Indicators indicators, FloorOptions options) {
    return incoming(
        new Invitation(id, caller, null, null, type, false, null, indicators, null), options);
  }

  /** The server invites the gateway. */
  FakePeer serverInvites() {
    return serverInvites(Indicators.NONE);
  }

  FakePeer serverInvites(Indicators indicators) {
    return incoming(
        new Invitation(id, ALICE, GATEWAY, null, type, false, null, indicators, null),
        FakePeer.PLAIN);
  }

  FakePeer incoming(Invitation invitation, FloorOptions options) {
    var peer = new FakePeer(this, invitation);
    int before = ports.size();
    peer.events = group.invited(invitation, FakePeer.media(options), peer);
    peer.port = ports.size() > before ? ports.get(before) : null;
    settle();
    return peer;
  }

  FakePeer lastInvited() {
    return invited.get(invited.size() - 1);
  }

  FakePeer invited(McpttId member) {
    return invited.stream()
        .filter(peer -> member.equals(peer.invitation.invitee()))
        .reduce((first, second) -> second)
        .orElseThrow();
  }

  /** After a stop, no socket, burst, transmitter or timer may be left. */
  void assertStopsClean() {
    group.stop();
    pass(1000);
    assertTrue(ports.stream().allMatch(port -> port.closed), "a port is open");
    assertTrue(ports.stream().allMatch(FakeVoice::isIdle), "a leg still records or plays");
    assertTrue(radios.stream().allMatch(FakeVoice::isIdle), "a radio still records or plays");
    assertTrue(radios.stream().noneMatch(radio -> radio.keyed), "a transmitter is keyed");
    assertTrue(agenda.isEmpty(), "a timer runs");
    assertEquals(0, capacity.calls(), "capacity is held");
  }

  private Map<String, RadioPort> radioPorts() {
    var byName = new LinkedHashMap<String, RadioPort>();
    radios.forEach(radio -> byName.put(radio.name, radio));
    return byName;
  }

  private GroupContext context(String server) {
    var profile =
        new GroupProfile(
            id,
            "Test",
            server,
            type,
            enabled,
            broadcast,
            Map.of(),
            GATEWAY,
            members,
            floor,
            call,
            preconfigured);
    return context(profile, directory(List.of(profile)));
  }

  Directory directory(List<GroupProfile> groups) {
    return new Directory(
        "lmr.test",
        List.of(
            new RadioSystem("p25", trunked, McpttId.of("sip:p25@lmr.test"), DEFAULT_UNIT),
            new RadioSystem("analog", Abilities.speaking(Codec.PCM_8K), REPEATER, DEFAULT_UNIT)),
        groups,
        List.of(
            user(ENGINE, Map.of("p25", ENGINE_UNIT)),
            user(ALICE, Map.of("p25", ALICE_UNIT)),
            user(BOB, Map.of()),
            user(DISPATCH, Map.of())));
  }

  private UserProfile user(McpttId user, Map<String, Integer> units) {
    return new UserProfile(
        user,
        "",
        units,
        OptionalInt.empty(),
        PrivateProfile.DEFAULT,
        new Standing("", Set.of(), may.getOrDefault(user, Permission.DEFAULT)));
  }

  GroupContext context(GroupProfile profile, Directory directory) {
    return new GroupContext(
        profile,
        directory,
        agenda,
        new Random(1),
        new GroupContext.Edges(
            new FakeSignalling(),
            this::open,
            recorder(Desk.class),
            recorder(Journal.class),
            allowance()));
  }

  private final class FakeSignalling implements Signalling {
    @Override
    public Dialog invite(Invitation invitation, LocalMedia offer, DialogEvents events) {
      var peer = new FakePeer(Rig.this, invitation);
      peer.events = events;
      peer.offer = offer.floorOptions();
      peer.port = ports.get(ports.size() - 1);
      invited.add(peer);
      return peer;
    }

    @Override
    public void affiliate(McpttId group, McpttId user, String clientId, AffiliationEvents events) {
      assertEquals(GATEWAY, user);
      affiliations.add(events);
    }

    @Override
    public void deaffiliate(McpttId group, McpttId user, String clientId) {
      deaffiliations++;
    }
  }
}
