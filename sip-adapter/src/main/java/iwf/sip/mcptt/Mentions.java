package iwf.sip.mcptt;

import static java.nio.charset.StandardCharsets.UTF_8;

import iwf.core.directory.McpttId;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.SipRequest;
import java.text.ParseException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Whom a request is about, for a cluster to choose the node that serves it. */
final class Mentions {
  private static final Pattern IDENTITY =
      Pattern.compile("sip:[^\\s<>\"';]++", Pattern.CASE_INSENSITIVE);
  private static final int MAX = 2_000;

  private Mentions() {}

  /**
   * Every identity in its bodies, and then its Request-URI. Each kind of request has them in other
   * elements.
   */
  static List<McpttId> in(SipRequest request, Optional<Peer> sender) {
    StringBuilder text = new StringBuilder();
    try {
      List<BodyPart> parts = request.parts();
      for (BodyPart part :
          sender.isEmpty() ? parts : XmlProtection.open(parts, sender.get().safeguards)) {
        text.append(new String(part.content(), UTF_8)).append(' ');
      }
    } catch (ParseException | Rejection e) {
      return List.of(); // Whoever serves it refuses it.
    }
    return IDENTITY
        .matcher(text.append(request.uri()))
        .results()
        .limit(MAX)
        .flatMap(found -> McpttId.parse(found.group()).stream())
        .toList();
  }
}
