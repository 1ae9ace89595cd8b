package iwf.config;

import iwf.core.directory.Permission;
import iwf.core.directory.Standing;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A user's {@code organization}, {@code tags} and {@code may}. */
final class StandingReader {
  /** It goes into every alert of the user's. */
  private static final int MAX_ORGANIZATION = 255;

  private static final Map<String, Set<Permission>> WORDS = new LinkedHashMap<>();

  static {
    WORDS.put("emergency", Permission.DEFAULT);
    WORDS.put("emergency-call", Set.of(Permission.EMERGENCY_CALL));
    WORDS.put("emergency-alert", Set.of(Permission.EMERGENCY_ALERT));
    WORDS.put("imminent-peril", Set.of(Permission.IMMINENT_PERIL_CALL));
    WORDS.put("cancel-emergency", Set.of(Permission.CANCEL_EMERGENCY));
    WORDS.put("adhoc-alert", Set.of(Permission.ADHOC_ALERT));
    WORDS.put("cancel-adhoc-alert", Set.of(Permission.CANCEL_ADHOC_ALERT));
    WORDS.put("see-adhoc-participants", Set.of(Permission.SEE_ADHOC_PARTICIPANTS));
    WORDS.put("regroup", Set.of(Permission.REGROUP));
    WORDS.put("locate", Set.of(Permission.LOCATE));
    WORDS.put("select-group", Set.of(Permission.SELECT_GROUP));
    WORDS.put("remote-call", Set.of(Permission.REMOTE_CALL));
    WORDS.put("gateway-ue", Set.of(Permission.GATEWAY_UE));
    WORDS.put("set-forwarding", Set.of(Permission.SET_FORWARDING));
  }

  private static final List<String> KNOWN = List.copyOf(WORDS.keySet());

  private StandingReader() {}

  static Standing read(Section user) {
    return new Standing(
        organization(user.get("organization")).orElse(""),
        tags(user.get("tags")),
        permissions(user.get("may"), user.get("id")));
  }

  private static Optional<String> organization(Value value) {
    return value
        .text()
        .flatMap(
            text ->
                text.length() > MAX_ORGANIZATION
                    ? value.refuse("is too long", "use up to " + MAX_ORGANIZATION + " characters")
                    : Optional.of(text));
  }

  private static Set<String> tags(Value list) {
    List<String> tags = new ArrayList<>();
    list.list().forEach(item -> tag(item).ifPresent(tags::add));
    return Set.copyOf(tags);
  }

  private static Optional<String> tag(Value item) {
    return item.lowerCase()
        .flatMap(
            tag ->
                tag.contains(",")
                    ? item.refuse(
                        "has a comma, which separates an alert's criteria",
                        "write several tags as [fire, north]")
                    : Optional.of(tag));
  }

  private static Set<Permission> permissions(Value list, Value user) {
    if (list.isEmpty()) {
      return Permission.DEFAULT;
    }
    Set<Permission> may = EnumSet.noneOf(Permission.class);
    for (Value item : list.list()) {
      item.oneOf(KNOWN).map(WORDS::get).ifPresent(may::addAll);
    }
    // Whoever adds one permission may not know that the list replaces the usual ones.
    if (!may.isEmpty() && Collections.disjoint(may, Permission.DEFAULT)) {
      list.warn(
          "may replaces the default, so user "
              + Value.quote(user.written())
              + " cannot raise an emergency",
          "add emergency to the list, unless that is meant");
    }
    return Set.copyOf(may);
  }
}
