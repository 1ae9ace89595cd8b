package iwf.core.directory;

import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.core.remote.RemoteSwitchboard;
import iwf.core.signalling.Refusal;
import iwf.core.time.Agenda;
import iwf.lmr.api.Abilities;
import iwf.lmr.api.Abilities.Feature;
import iwf.lmr.api.Codec;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;

/** A few groups and users, a clock that is just a number, and a list of what has happened. */
public abstract class Town {
  protected static final McpttId NORTH = id("north@lmr");
  protected static final McpttId SOUTH = id("south@lmr");
  protected static final McpttId TEMPLATE = id("template@lmr");
  protected static final McpttId FIRE = id("fire@county");
  protected static final McpttId ENGINE = id("engine@lmr");
  protected static final McpttId ALICE = id("alice@county");
  protected static final McpttId BOB = id("bob@county");
  protected static final McpttId DISPATCH = id("dispatch@county");
  protected static final McpttId CHIEF = id("chief@county");
  protected static final McpttId COMMAND = id("command@lmr");
  protected static final McpttId SAFETY = id("safety@lmr");

  protected final List<String> events = new ArrayList<>();
  protected Agenda agenda = new Agenda(0);

  protected final RemoteSwitchboard.Reply reply =
      new RemoteSwitchboard.Reply() {
        @Override
        public void accept() {
          events.add("200");
        }

        @Override
        public void refuse(Refusal refusal) {
          events.add(refusal.name());
        }

        @Override
        public void passOn(boolean affiliationRequired) {
          events.add(affiliationRequired ? "passed on, to affiliate" : "passed on");
        }
      };

  protected static McpttId id(String address) {
    return McpttId.of("sip:" + address);
  }

  /** With one radio system, p25, that has these features. */
  protected static Directory directory(Feature... features) {
    Abilities abilities = Abilities.speaking(Codec.IMBE);
    for (Feature feature : features) {
      abilities = abilities.with(feature);
    }
    Set<Permission> dispatching =
        Set.of(
            Permission.REGROUP, Permission.LOCATE, Permission.SELECT_GROUP, Permission.REMOTE_CALL);
    return new Directory(
        "lmr",
        List.of(new RadioSystem("p25", abilities, id("p25@lmr"), 999)),
        List.of(
            group(
                NORTH,
                1,
                new Member(ALICE, 7, false, false, true, false, true),
                new Member(ENGINE, 1, true, false, false, true, true)),
            group(
                SOUTH, 2, new Member(ALICE, 1, true, false, false, true, true), Member.plain(BOB)),
            group(FIRE, 3),
            group(TEMPLATE, 0)),
        List.of(
            user(ENGINE, 51, Set.of(), COMMAND, SAFETY),
            user(DISPATCH, 1000, dispatching),
            user(CHIEF, 1001, EnumSet.allOf(Permission.class), COMMAND)));
  }

  private static GroupProfile group(McpttId id, int talkgroup, Member... members) {
    Map<McpttId, Member> byId = new LinkedHashMap<>();
    Stream.of(members).forEach(member -> byId.put(member.id(), member));
    return new GroupProfile(
        id,
        id.user(),
        id.domain().equals("lmr") ? null : id.domain(),
        GroupType.PREARRANGED,
        true,
        false,
        talkgroup == 0 ? Map.of() : Map.of("p25", talkgroup),
        id("iwf@lmr"),
        byId,
        FloorRules.DEFAULT,
        CallRules.DEFAULT,
        talkgroup == 0);
  }

  private static UserProfile user(McpttId id, int unit, Set<Permission> may, McpttId... aliases) {
    Map<McpttId, Set<McpttId>> held = new HashMap<>();
    Stream.of(aliases).forEach(alias -> held.put(alias, Set.of()));
    return new UserProfile(
        id,
        id.user(),
        Map.of("p25", unit),
        OptionalInt.empty(),
        new PrivateProfile(null, true, Set.of(), false, held, ForwardingRule.NONE),
        new Standing("", Set.of(), may));
  }

  protected void pass(int millis) {
    agenda.advanceTo(agenda.now() + millis * 1_000_000L);
  }

  /** All that has happened since the last time. */
  protected void expect(String... happened) {
    assertEquals(List.of(happened), events);
    events.clear();
  }
}
