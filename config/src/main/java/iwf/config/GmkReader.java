package iwf.config;

import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.security.KeyException;
import iwf.security.KeyMaterial;
import iwf.security.SharedKey;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Each group's {@code gmk}, and {@code emergencies.adhoc_gmk}. */
final class GmkReader {
  private static final String EXAMPLE = "{id: 00000001, key_file: gmk.txt}";

  private final Secrets secrets;
  private final LinkReader links;
  private final KeyMaterial material;
  private final Map<McpttId, List<SharedKey>> byGroup = new HashMap<>();
  private final Map<GroupProfile, Value> keyless = new LinkedHashMap<>();
  private List<SharedKey> adHoc = List.of();
  private @Nullable Value noAdHoc;

  GmkReader(Secrets secrets, LinkReader links, KeyMaterial material) {
    this.secrets = secrets;
    this.links = links;
    this.material = material;
  }

  /** One, or a list. */
  List<SharedKey> read(Value value) {
    Map<Integer, SharedKey> byId = new LinkedHashMap<>();
    for (Value item : value.isSection() ? List.of(value) : value.list()) {
      Section keys = item.section();
      Value file = keys.get("message_file");
      Optional<SharedKey> key =
          file.isPresent() ? secrets.text(file).flatMap(text -> unwrap(file, text)) : given(keys);
      keys.finish();
      if (key.isPresent() && byId.put(key.get().id(), key.get()) != null) {
        item.fault(value.path() + " has " + key.get() + " twice", "give each key its own id");
      }
    }
    return List.copyOf(byId.values());
  }

  void add(GroupProfile group, Value value, List<SharedKey> gmks) {
    byGroup.put(group.id(), gmks);
    if (gmks.isEmpty() && !value.isFaulty()) {
      keyless.put(group, value);
    }
  }

  void readAdHoc(Value value) {
    adHoc = read(value);
    noAdHoc = value.isEmpty() ? value : null;
  }

  private Optional<SharedKey> given(Section keys) {
    Optional<SharedKey> key = links.sharedKey(keys, "00000001");
    return key.isPresent() && !key.get().is(SharedKey.Purpose.GMK)
        ? keys.get("id").refuse("is not the id of a GMK", "give one whose first digit is 0")
        : key;
  }

  private Optional<SharedKey> unwrap(Value file, String text) {
    try {
      return Optional.of(material.groupKey(text));
    } catch (KeyException e) {
      return file.refuse(
          "cannot be opened, because " + e.getMessage(),
          "check it, and that keys has the key set that it was made for");
    }
  }

  /**
   * Faults each group that has no key and whose calls would need one.
   *
   * @param protecting the links that protect speech, as their names by their domains
   * @param protectedClient whether a user may be a client of ours whose speech is protected; null
   *     if none is
   */
  Gmks check(Map<String, String> protecting, @Nullable Predicate<McpttId> protectedClient) {
    if (protecting.isEmpty() && protectedClient == null) {
      keyless.clear();
    }
    keyless.forEach(
        (group, value) ->
            Stream.concat(
                    domainsOf(group, protecting.keySet())
                        .flatMap(domain -> Stream.ofNullable(protecting.get(domain))),
                    group.members().keySet().stream()
                        .filter(user -> protectedClient != null && protectedClient.test(user))
                        .map(user -> "the clients section"))
                .filter(link -> group.enabled())
                .findFirst()
                .ifPresent(
                    link ->
                        value.fault(
                            "group "
                                + Value.quote(group.id().toString())
                                + " has no key, and "
                                + link
                                + " protects speech",
                            "add gmk: " + EXAMPLE)));
    if (noAdHoc != null && (!protecting.isEmpty() || protectedClient != null)) {
      noAdHoc.warn(
          "ad hoc groups have no key, so their calls cannot use a link that protects speech",
          "add adhoc_gmk: " + EXAMPLE + " under emergencies");
    }
    return new Gmks(Map.copyOf(byGroup), List.copyOf(adHoc));
  }

  /** Whom its calls may reach. A preconfigured group's regroups may reach anybody. */
  private static Stream<String> domainsOf(GroupProfile group, Set<String> all) {
    return group.preconfigured()
        ? all.stream()
        : Stream.concat(Stream.of(group.id()), group.members().keySet().stream())
            .map(McpttId::domain);
  }
}
