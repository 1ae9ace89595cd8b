package iwf.core.clients;

import iwf.core.directory.AnswerMode;
import iwf.core.directory.McpttId;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An authorised client (TS 24.379 7.3.2 step 4). Times are seconds since 1970, so that they keep
 * their meaning across a restart.
 *
 * @param registered it was authorised by REGISTER, and so outlasts its service settings
 * @param registration null while the SIP core has said nothing of one
 * @param groups those that it is affiliated to
 * @param key its CSK, in signalling's own notation; empty if it has none
 */
public record Binding(
    McpttId user,
    String clientId,
    Access access,
    boolean registered,
    @Nullable Registration registration,
    @Nullable ServiceSettings settings,
    Set<McpttId> groups,
    String key) {
  /**
   * How the client reaches us.
   *
   * @param publicId its IMS public user identity
   * @param core the SIP core's address, as the settings have it
   * @param origin the host that its requests start from
   * @param behindGateway {@code <gw-mcptt-usage>}
   */
  public record Access(String publicId, String core, String origin, boolean behindGateway) {}

  /**
   * The registration of its public user identity.
   *
   * @param contact empty if the SIP core did not pass it on
   * @param ue the {@code +g.3gpp.registration-token}; empty without Resource-Share
   */
  public record Registration(long until, String contact, String ue) {
    /** A refresh need not repeat what the first REGISTER said. */
    public Registration renewedBy(Registration next) {
      return new Registration(
          next.until, contact.isEmpty() ? next.contact : contact, next.ue.isEmpty() ? ue : next.ue);
    }
  }

  /**
   * What it has published (7.3.3 step 8).
   *
   * @param tag the publication's entity tag
   * @param profile the index of its active user profile
   */
  public record ServiceSettings(String tag, long until, @Nullable AnswerMode answer, int profile) {}

  public Binding {
    groups = Set.copyOf(groups);
  }

  public boolean isOf(McpttId someone, String client) {
    return user.equals(someone) && clientId.equals(client);
  }

  public Optional<AnswerMode> answerMode() {
    return Optional.ofNullable(settings).map(ServiceSettings::answer);
  }

  /** The same client is authorised again. Another public user identity has another registration. */
  public Binding renewed(Access next, String nextKey) {
    boolean same = next.publicId().equals(access.publicId());
    return new Binding(
        user,
        clientId,
        next,
        registered && same,
        same ? registration : null,
        settings,
        groups,
        nextKey);
  }

  public Binding authorisedBy(Registration next) {
    return new Binding(user, clientId, access, true, next, settings, groups, key);
  }

  public Binding with(Registration next) {
    return new Binding(user, clientId, access, registered, next, settings, groups, key);
  }

  public Binding withSettings(@Nullable ServiceSettings next) {
    return new Binding(user, clientId, access, registered, registration, next, groups, key);
  }

  public Binding withGroups(Set<McpttId> next) {
    return new Binding(user, clientId, access, registered, registration, settings, next, key);
  }

  /** When {@link #at} next gives something else. */
  public long nextExpiry() {
    return Math.min(
        registration == null ? Long.MAX_VALUE : registration.until(),
        settings == null ? Long.MAX_VALUE : settings.until());
  }

  /** What is left of it at this time. */
  public Optional<Binding> at(long now) {
    if (registration != null && registration.until() <= now) {
      return Optional.empty();
    } else if (settings == null || settings.until() > now) {
      return Optional.of(this);
    }
    return registered ? Optional.of(withSettings(null)) : Optional.empty();
  }

  @Override
  public String toString() {
    return user + " on " + clientId;
  }
}
