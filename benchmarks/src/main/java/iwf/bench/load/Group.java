package iwf.bench.load;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One of the gateway's groups.
 *
 * @param number also its talkgroup, if it has one
 * @param more further settings, each followed by a comma
 */
record Group(int number, String type, int members, boolean onP25, String more) {
  /** Its members join, and stay. */
  static Group chat(int number, int members, boolean onP25) {
    return new Group(number, "chat", members, onP25, "");
  }

  /** One phone and a P25 talkgroup, whose call ends when its caller leaves or after a pause. */
  static Group prearranged(int number, String hangTime) {
    return new Group(
        number, "prearranged", 1, true, "ends_with_originator: true, hang_time: " + hangTime + ",");
  }

  static List<Group> prearranged(int first, int count) {
    return IntStream.range(first, first + count)
        .mapToObj(number -> prearranged(number, "30s"))
        .toList();
  }

  static List<Group> chats(int first, int count, int members, boolean onP25) {
    return IntStream.range(first, first + count)
        .mapToObj(number -> chat(number, members, onP25))
        .toList();
  }

  String id() {
    return "sip:group" + number + "@" + Phones.GATEWAY_DOMAIN;
  }

  String member(int index) {
    return "sip:phone" + number + "-" + index + "@" + Phones.DOMAIN;
  }

  String settings() {
    String list =
        IntStream.range(0, members)
            .mapToObj(index -> "{id: \"" + member(index) + "\", affiliated: always}")
            .collect(Collectors.joining(", "));
    String talkgroups = onP25 ? "talkgroups: {p25: " + number + "}," : "";
    return "  - {id: \"%s\", type: %s, %s %s members: [%s]}\n"
        .formatted(id(), type, talkgroups, more, list);
  }
}
