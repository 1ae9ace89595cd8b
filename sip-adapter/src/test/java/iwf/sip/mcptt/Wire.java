package iwf.sip.mcptt;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.sip.script.Text;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Bodies and headers as a peer would type them. */
final class Wire {
  static final String SDP = "Content-Type: application/sdp";
  static final String PIDF = "Content-Type: application/pidf+xml";
  static final String INFO = "Content-Type: application/vnd.3gpp.mcptt-info+xml";
  static final String LIST = "Content-Type: application/resource-lists+xml";
  static final String MULTIPART = "Content-Type: multipart/mixed;boundary=b1";
  static final String TAGS =
      ";+g.3gpp.mcptt;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\"";
  static final String ACCEPT_CONTACT = "Accept-Contact: *" + TAGS + ";require;explicit";
  static final String FOREVER = "Expires: 4294967295";

  private Wire() {}

  static String sdp(String... streams) {
    return "v=0\r\no=- 1 1 IN IP4 127.0.0.1\r\ns=-\r\nc=IN IP4 127.0.0.1\r\nt=0 0\r\n"
        + String.join("\r\n", streams)
        + "\r\n";
  }

  static String usualSdp() {
    return sdp(
        "m=audio 4000 RTP/AVP 96",
        "a=rtpmap:96 AMR-WB/16000",
        "m=application 4002 udp MCPTT",
        "a=fmtp:MCPTT mc_queueing;mc_priority=5;mc_granted;mc_implicit_request");
  }

  static String info(String... elements) {
    return "<mcpttinfo xmlns=\"urn:3gpp:ns:mcpttInfo:1.0\"><mcptt-Params>"
        + String.join("", elements)
        + "</mcptt-Params></mcpttinfo>";
  }

  static String type(String sessionType) {
    return "<session-type>" + sessionType + "</session-type>";
  }

  static String uri(String element, Object uri) {
    return "<%s type=\"Normal\"><mcpttURI>%s</mcpttURI></%s>".formatted(element, uri, element);
  }

  static String flag(String element, boolean value) {
    return plain(element, plain("mcpttBoolean", value));
  }

  /** Adds elements to the end of an mcptt-info body. */
  static String with(String info, String... elements) {
    return info.replace("</mcptt-Params>", String.join("", elements) + "</mcptt-Params>");
  }

  static String plain(String element, Object value) {
    return "<%s>%s</%s>".formatted(element, value, element);
  }

  static String ext(String... elements) {
    return plain("anyExt", String.join("", elements));
  }

  static String resources(Object... uris) {
    return "<resource-lists xmlns='urn:ietf:params:xml:ns:resource-lists'><list>"
        + Stream.of(uris).map(uri -> "<entry uri='" + uri + "'/>").collect(Collectors.joining())
        + "</list></resource-lists>";
  }

  /** The names inside private-call-params, with spaces between. */
  static String options(Text message) {
    return message
        .body()
        .split("</?private-call-params/?>", 3)[1]
        .replaceAll("[<>/\\s]+", " ")
        .strip();
  }

  /** With no client, the user has no tuple. */
  static String pidf(Object group, Object user, String client, String pId) {
    return "<presence xmlns='urn:ietf:params:xml:ns:pidf' xmlns:m='urn:3gpp:ns:mcpttPresInfo:1.0'"
        + " entity='%s'>".formatted(group)
        + (client == null
            ? ""
            : "<tuple id='%s'><status><m:affiliation client='%s'/></status></tuple>"
                .formatted(user, client))
        + (pId == null ? "" : "<m:p-id>" + pId + "</m:p-id>")
        + "</presence>";
  }

  /** Each part is a Content-Type line and then its content. */
  static String multipart(String... parts) {
    StringBuilder body = new StringBuilder();
    for (int i = 0; i < parts.length; i += 2) {
      body.append("--b1\r\n").append(parts[i]).append("\r\n\r\n").append(parts[i + 1]);
      body.append("\r\n");
    }
    return body + "--b1--\r\n";
  }

  /** The text inside the first element of this name, less any tags; null if there is none. */
  static String element(Text message, String name) {
    String[] pieces = message.body().split("</?(\\w+:)?" + name + "( [^>]*)?>", 3);
    return pieces.length < 3 ? null : pieces[1].replaceAll("<[^>]*>", "").strip();
  }

  /** The SDP from its first stream on. */
  static List<String> streams(String body) {
    return body.lines()
        .dropWhile(line -> !line.startsWith("m="))
        .takeWhile(line -> !line.isEmpty())
        .toList();
  }

  static void assertHolds(String text, String... parts) {
    Stream.of(parts)
        .forEach(part -> assertTrue(text.contains(part), () -> "no " + part + " in " + text));
  }

  static void assertLacks(String text, String... parts) {
    Stream.of(parts).forEach(part -> assertFalse(text.contains(part), () -> part + " in " + text));
  }
}
