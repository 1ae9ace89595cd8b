package iwf.config;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What a roster lists, and the columns that its spreadsheet may have. */
@SuppressWarnings("ImmutableEnumChecker") // The collections never change.
enum RosterKind {
  USERS(
      "units",
      "",
      "id name organization tags priority answer aliases may client private_calls.allowed"
          + " private_calls.from private_calls.duplex forwarding.when forwarding.after"
          + " forwarding.to forwarding.to_alias",
      Map.of(
          "id", "mcpttid mcpttuserid uri sipuri",
          "name", "alias radioalias unitalias radioname unitname displayname alphatag callsign",
          "organization", "organisation agency"),
      "unit unitid radioid rid individualid subscriberid dmrid"),
  GROUPS(
      "talkgroups",
      "tg",
      "id name type enabled broadcast members affiliate_as hang_time max_talk max_hold"
          + " radio_priority preempt_priority queue_size max_participants max_duration"
          + " ends_with_originator emergency_time_limit preconfigured"
          + " acknowledged_setup.required_systems acknowledged_setup.timeout"
          + " acknowledged_setup.minimum acknowledged_setup.on_timeout",
      Map.of(
          "id", "mcpttid mcpttgroupid uri sipuri",
          "name", "alias talkgroupalias talkgroupname groupname displayname alphatag"),
      "talkgroup talkgroupid tg tgid radioid callid");

  private final String radioKey;
  private final String namePrefix;
  private final List<String> keys;
  private final Map<String, String> keyBySynonym = new HashMap<>();
  private final List<String> radioHeadings;

  RosterKind(
      String radioKey,
      String namePrefix,
      String keys,
      Map<String, String> synonyms,
      String radioHeadings) {
    this.radioKey = radioKey;
    this.namePrefix = namePrefix;
    this.keys = List.of(keys.split(" "));
    synonyms.forEach(
        (key, words) -> List.of(words.split(" ")).forEach(word -> keyBySynonym.put(word, key)));
    this.radioHeadings = List.of(radioHeadings.split(" "));
  }

  /** The key that holds its number on each radio system. */
  String radioKey() {
    return radioKey;
  }

  /** What comes before that number in an identity that is made from it. */
  String namePrefix() {
    return namePrefix;
  }

  List<String> keys() {
    return keys;
  }

  /** The key that radio programming software means by this folded heading. */
  Optional<String> keyOf(String synonym) {
    return Optional.ofNullable(keyBySynonym.get(synonym));
  }

  /** Whether this folded heading is of unit ids or talkgroups, and names no system. */
  boolean isRadioHeading(String heading) {
    return radioHeadings.contains(heading);
  }
}
