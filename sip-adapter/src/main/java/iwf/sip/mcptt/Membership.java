package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.schemas.Affiliation;
import iwf.schemas.AffiliationDocument;
import iwf.schemas.AffiliationFilter;
import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.Multipart;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One user in one group: what a PUBLISH or SUBSCRIBE between servers is about. */
record Membership(McpttId group, McpttId user) {
  static Membership read(McpttInfo info) throws Rejection {
    return new Membership(
        Contents.identity(info, InfoKey.REQUEST_URI)
            .orElseThrow(() -> Contents.missing(InfoKey.REQUEST_URI)),
        Contents.identity(info, InfoKey.CALLING_USER_ID)
            .orElseThrow(() -> Contents.missing(InfoKey.CALLING_USER_ID)));
  }

  /** A PUBLISH's body. With no client, the user leaves the group. */
  BodyPart publication(@Nullable String client, String pId) {
    List<Affiliation> clients = client == null ? List.of() : List.of(Affiliation.ofClient(client));
    return body(
        Contents.part(
            AffiliationDocument.about(group.toString())
                .with(user.toString(), clients)
                .withPId(pId)));
  }

  /** A SUBSCRIBE's. */
  BodyPart subscription() {
    return body(Contents.part(new AffiliationFilter(List.of(user.toString()))));
  }

  /** The mcptt-info that names this membership, and one more part. */
  private BodyPart body(BodyPart other) {
    McpttInfo info =
        McpttInfo.builder()
            .set(InfoKey.REQUEST_URI, group.toString())
            .set(InfoKey.CALLING_USER_ID, user.toString())
            .build();
    return Multipart.join(List.of(Contents.part(info), other));
  }

  /** Whether the document is about this group. */
  boolean isSubjectOf(AffiliationDocument document) {
    return names(document.entity(), group);
  }

  /** The user's affiliations; empty if the document has no tuple for the user. */
  Optional<List<Affiliation>> tupleIn(AffiliationDocument document) {
    return document.tuples().entrySet().stream()
        .filter(tuple -> names(tuple.getKey(), user))
        .map(tuple -> tuple.getValue())
        .findFirst();
  }

  /** PIDF allows a pres: URI (RFC 3863 4.1.1). */
  private static boolean names(String uri, McpttId id) {
    return McpttId.parse(uri.replaceFirst("^pres:", "sip:")).filter(id::equals).isPresent();
  }
}
