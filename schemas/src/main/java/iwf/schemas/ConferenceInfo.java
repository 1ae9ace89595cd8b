package iwf.schemas;

import iwf.schemas.bound.conference.Conference;
import iwf.schemas.bound.conference.Endpoint;
import iwf.schemas.bound.conference.ObjectFactory;
import iwf.schemas.bound.conference.Summary;
import iwf.schemas.bound.conference.User;
import iwf.schemas.bound.conference.Users;
import java.util.List;
import java.util.Map;
import javax.xml.namespace.QName;

/**
 * A conference-info body (RFC 4575) with the whole state of a call.
 *
 * @param version rises by one with each body of a subscription
 * @param userCount how many are in the call, which may be more than are listed (5.5.1)
 */
public record ConferenceInfo(String group, long version, int userCount, List<String> users) {
  public static final String MIME_TYPE = "application/conference-info+xml";

  private static final Binding<Conference> BINDING =
      new Binding<>(
          new QName("urn:ietf:params:xml:ns:conference-info", "conference-info"),
          Conference.class,
          Map.of(),
          ObjectFactory.class);

  /** In UTF-8. */
  public byte[] toBytes() {
    Summary summary = new Summary();
    summary.setUserCount((long) userCount);
    Users listed = new Users();
    users.forEach(id -> listed.getUser().add(connected(XmlText.legal(id))));

    Conference conference = new Conference();
    conference.setEntity(XmlText.legal(group));
    conference.setState("full");
    conference.setVersion(version);
    conference.setConferenceState(summary);
    conference.setUsers(listed);
    return BINDING.write(conference);
  }

  private static User connected(String id) {
    Endpoint endpoint = new Endpoint();
    endpoint.setEntity(id);
    endpoint.setStatus("connected");
    User user = new User();
    user.setEntity(id);
    user.getEndpoint().add(endpoint);
    return user;
  }
}
