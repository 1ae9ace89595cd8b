package iwf.lab.calls;

import iwf.core.directory.McpttId;
import iwf.lab.gateway.FreePorts;
import iwf.lab.gateway.Testbed;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A MESSAGE that SIPp sends for a user, written without the gateway's classes. */
final class SippMessage {
  private final McpttId sender;
  private final StringBuilder params = new StringBuilder();
  private final StringBuilder parts = new StringBuilder();

  SippMessage(McpttId sender) {
    this.sender = sender;
  }

  static String element(String name, Object content) {
    return "<%s>%s</%s>".formatted(name, content, name);
  }

  SippMessage uri(String name, Object uri) {
    params.append(element(name, element("mcpttURI", uri)));
    return this;
  }

  SippMessage requestType(String type, String moreExtensions) {
    params.append(element("anyExt", element("request-type", type) + moreExtensions));
    return this;
  }

  SippMessage listing(Object uri) {
    return part(
        "resource-lists+xml",
        "<resource-lists xmlns=\"urn:ietf:params:xml:ns:resource-lists\"><list><entry uri=\"%s\"/></list></resource-lists>"
            .formatted(uri));
  }

  SippMessage location(String content) {
    return part(
        "vnd.3gpp.mcptt-location-info+xml",
        "<location-info xmlns=\"urn:3gpp:ns:mcpttLocationInfo:1.0\">"
            + content
            + "</location-info>");
  }

  SippMessage regroup(String action, McpttId id, Object... groups) {
    String listed =
        Stream.of(groups).map(group -> element("group", group)).collect(Collectors.joining());
    String content =
        element("preconfig-group-id", element("preconfigured-group", "sip:template@" + id.domain()))
            + element("mcptt-regroup-uri", element("mcptt-regroup-uri", id))
            + (listed.isEmpty() ? "" : element("groups-for-regroup", listed))
            + element("regroup-action", action);
    return part(
        "vnd.3gpp.mcptt-regroup+xml",
        "<mcpttregroup xmlns=\"urn:3gpp:ns:preconfiguredRegroup:1.0\">"
            + element("mcpttregroup-Params", content)
            + "</mcpttregroup>");
  }

  SippMessage part(String subtype, String content) {
    parts.append("\r\n--b\r\nContent-Type: application/" + subtype + "\r\n\r\n" + content);
    return this;
  }

  /** Gives the final response. */
  Logged send(Path folder, Testbed to) throws IOException, InterruptedException {
    try (Sipp sipp =
        new Sipp(
            folder,
            "control-message.xml",
            FreePorts.one(),
            "-m 1 127.0.0.1:" + to.sipPort(),
            Map.of(
                "sender",
                sender.toString(),
                "params",
                params.toString(),
                "parts",
                parts.toString()))) {
      return sipp.awaitMessage();
    }
  }
}
