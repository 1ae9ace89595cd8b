package iwf.schemas;

import iwf.schemas.bound.regroup.Groups;
import iwf.schemas.bound.regroup.ObjectFactory;
import iwf.schemas.bound.regroup.Params;
import iwf.schemas.bound.regroup.Root;
import iwf.schemas.bound.regroup.Template;
import iwf.schemas.bound.regroup.Temporary;
import iwf.schemas.bound.regroup.Users;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/**
 * An mcptt-regroup body (TS 24.379 F.7).
 *
 * @param create otherwise it removes
 * @param uri the temporary group's
 * @param template the preconfigured group; a removal may leave it out
 */
public record RegroupDocument(
    boolean create,
    String uri,
    @Nullable String template,
    List<String> groups,
    List<String> users) {
  public static final String MIME_TYPE = "application/vnd.3gpp.mcptt-regroup+xml";

  private static final Binding<Root> BINDING =
      new Binding<>(
          new QName("urn:3gpp:ns:preconfiguredRegroup:1.0", "mcpttregroup"),
          Root.class,
          Map.of(),
          ObjectFactory.class);

  public static RegroupDocument read(byte[] body) throws BodyException {
    return read(body, null);
  }

  /** Reads a body whose Content-Type may have had a {@code charset} parameter. */
  public static RegroupDocument read(byte[] body, @Nullable String charset) throws BodyException {
    Element params = Dom.only(BINDING.parse(XmlText.decode(body, charset)), "mcpttregroup-Params");
    String action = Dom.find(params, "regroup-action").map(Dom::value).orElse("");
    if (!action.equalsIgnoreCase("create") && !action.equalsIgnoreCase("remove")) {
      throw new BodyException("<regroup-action> should be create or remove, not '" + action + "'");
    }
    return new RegroupDocument(
        action.equalsIgnoreCase("create"),
        uri(params, "mcptt-regroup-uri", "mcptt-regroup-uri")
            .orElseThrow(() -> new BodyException("<mcptt-regroup-uri> is missing")),
        uri(params, "preconfig-group-id", "preconfigured-group").orElse(null),
        uris(params, "groups-for-regroup", "group"),
        uris(params, "users-for-regroup", "user"));
  }

  /** The procedures name only the inner element, so it is taken without its wrapper too. */
  private static Optional<String> uri(Element params, String wrapper, String name) {
    return Dom.find(params, wrapper, name)
        .or(() -> Dom.find(params, name))
        .map(Dom::value)
        .filter(uri -> !uri.isEmpty());
  }

  private static List<String> uris(Element params, String list, String item) {
    return Dom.children(Dom.only(params, list), item).stream().map(Dom::value).toList();
  }

  /** In UTF-8. */
  public byte[] toBytes() {
    Params params = new Params();
    if (template != null) {
      params.setPreconfigGroupId(new Template());
      params.getPreconfigGroupId().setPreconfiguredGroup(XmlText.legal(template));
    }
    params.setMcpttRegroupUri(new Temporary());
    params.getMcpttRegroupUri().setMcpttRegroupUri(XmlText.legal(uri));
    if (!groups.isEmpty()) {
      params.setGroupsForRegroup(new Groups());
      groups.forEach(group -> params.getGroupsForRegroup().getGroup().add(XmlText.legal(group)));
    }
    if (!users.isEmpty()) {
      params.setUsersForRegroup(new Users());
      users.forEach(user -> params.getUsersForRegroup().getUser().add(XmlText.legal(user)));
    }
    params.setRegroupAction(create ? "create" : "remove");
    Root root = new Root();
    root.setMcpttregroupParams(params);
    return BINDING.write(root);
  }
}
