package iwf.server.live;

/** The kinds of thing on the board. Within a topic, each thing has a key. */
public enum Topic {
  /** Its one key is empty. */
  GATEWAY,
  /** By {@code radio:NAME} or {@code mcptt:NAME}. */
  LINKS,
  GROUPS,
  /** By the group, or by the user whose private call it is. */
  CALLS,
  /** By the group. */
  AFFILIATIONS,
  EMERGENCIES;

  /** One thing. */
  public record Item(Topic topic, String key) {}

  public Item item(Object key) {
    return new Item(this, key.toString());
  }
}
