package iwf.sip.mcptt;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Switchboard;
import iwf.schemas.ConferenceInfo;
import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import iwf.schemas.XmlEncryption;
import iwf.security.Protection;
import iwf.sip.stack.BodyPart;
import iwf.sip.stack.Multipart;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipRequest;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One user's subscription to who is in a call that we control (TS 24.379 10.1.3, RFC 4575). */
final class ConferenceNotifier extends Subscription<List<McpttId>> implements Switchboard.Observer {
  /** RFC 4575 3.3. */
  private static final long USUAL_EXPIRES = 3600;

  /** What the list may take of one SIP message, and what each entry takes beside its identity. */
  private static final int MAX_LIST_OCTETS = 56_000;

  private static final int ENTRY_OCTETS = 80;

  /**
   * Who watches what.
   *
   * @param session null for whatever call the group has
   */
  record Interest(McpttId group, @Nullable String session, McpttId user) {}

  private final Conferences table;
  private final Interest interest;
  private final boolean encrypted;
  private long version;

  ConferenceNotifier(
      Endpoint endpoint,
      Conferences table,
      Interest interest,
      Peer peer,
      ServerTransaction first,
      String contact) {
    super(endpoint, peer, first, contact, asked(first.request()), /* maxWaiting= */ 1);
    this.table = table;
    this.interest = interest;
    this.encrypted = peer.safeguards.policy().protects(Protection.XML_ENCRYPTION);
  }

  /** Any time will do, since the subscription ends with the call. */
  private static long asked(SipRequest subscribe) {
    return subscribe.number("Expires").orElse(USUAL_EXPIRES);
  }

  @Override
  void watch() {
    endpoint
        .switchboard()
        .observe(interest.group(), interest.session(), interest.user(), this, this);
  }

  @Override
  void unwatch() {
    endpoint.switchboard().unobserve(interest.group(), this);
  }

  @Override
  public void participants(List<McpttId> users) {
    List<McpttId> state = List.copyOf(users);
    endpoint.loop.execute(() -> queue(state));
  }

  @Override
  public void callEnded() {
    endpoint.loop.execute(() -> conclude(List.of()));
  }

  @Override
  Rejection rejection(Refusal refusal) {
    return Refusals.ofCall(refusal);
  }

  @Override
  long expires(SipRequest refresh) {
    return asked(refresh);
  }

  /** TS 24.379 6.3.3.4. */
  @Override
  BodyPart body(List<McpttId> users) {
    String group = interest.group().toString();
    McpttInfo info =
        McpttInfo.builder()
            .set(InfoKey.REQUEST_URI, interest.user().toString())
            .set(InfoKey.CALLING_GROUP_ID, group)
            .build();
    ConferenceInfo state = new ConferenceInfo(group, ++version, users.size(), thoseThatFit(users));
    return Multipart.join(
        List.of(Contents.part(info), new BodyPart(ConferenceInfo.MIME_TYPE, state.toBytes())));
  }

  private List<String> thoseThatFit(List<McpttId> users) {
    List<String> listed = new ArrayList<>();
    int octets = 0;
    for (McpttId user : users) {
      String id = user.toString();
      octets +=
          ENTRY_OCTETS
              + 2
                  * (encrypted
                      ? XmlEncryption.hiddenUriOctets(id.length())
                      : AlertBodies.escape(id).length());
      if (octets > MAX_LIST_OCTETS) {
        endpoint.meters.dropped("participants_unlisted");
        break;
      }
      listed.add(user.toString());
    }
    return listed;
  }

  @Override
  void remove() {
    table.remove(this);
  }
}
