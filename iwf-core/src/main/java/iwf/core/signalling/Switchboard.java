package iwf.core.signalling;

import iwf.core.directory.McpttId;
import iwf.core.media.RemoteMedia;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The requests that MCPTT systems make of the core. */
public interface Switchboard {
  /** The answer to a request, given once. */
  interface Reply {
    void accept();

    void refuse(Refusal refusal);
  }

  /** A subscriber to one member's affiliation. */
  interface Watcher {
    /** Stands for the client of a member that the settings affiliate, or that named none. */
    String UNNAMED_CLIENT = "urn:uuid:00000000-0000-0000-0000-000000000000";

    /**
     * The member's state: once after the subscription is accepted, then after each publication or
     * change.
     *
     * @param clients the affiliated clients; none if the member is not affiliated
     * @param publicationId the {@code p-id} of the request that caused this
     */
    void notify(Set<String> clients, @Nullable String publicationId);
  }

  /** A subscriber to a call's conference events (TS 24.379 10.1.3). */
  interface Observer {
    /** All who are in the call: once after the subscription is accepted, then after each change. */
    void participants(List<McpttId> users);

    void callEnded();
  }

  /**
   * Watches a call that we control, until it ends or {@link #unobserve}.
   *
   * @param session the call's name; null for whatever call the group has
   */
  default void observe(
      McpttId group, @Nullable String session, McpttId user, Observer observer, Reply reply) {
    reply.refuse(Refusal.NO_SUCH_CALL);
  }

  default void unobserve(McpttId group, Observer observer) {}

  DialogEvents invited(Invitation invitation, RemoteMedia offer, Dialog.Incoming dialog);

  /**
   * Replaces the set of a member's affiliated clients (TS 29.379 9.2.1.3.3).
   *
   * @param clients none to leave the group; null to check the request and change nothing
   */
  void publish(
      McpttId group,
      McpttId user,
      @Nullable Set<String> clients,
      @Nullable String publicationId,
      Reply reply);

  /**
   * Adds or removes one client of a member's. The reply follows any notification that it causes.
   */
  default void affiliate(
      McpttId group, McpttId user, String clientId, boolean affiliated, Reply reply) {
    reply.refuse(Refusal.UNKNOWN_GROUP);
  }

  /** A client of ours has been authorised, so whatever waits for its user may go now. */
  default void clientArrived(McpttId user) {}

  /** Watches a member's affiliation until {@link #unwatch} (TS 29.379 9.2.1.3.4). */
  void watch(McpttId group, McpttId user, Watcher watcher, Reply reply);

  void unwatch(McpttId group, McpttId user, Watcher watcher);

  /**
   * An MCPTT system answers, or has stopped. Each starts as down. Up is said again when another of
   * its addresses takes over, or when it is found to have restarted.
   */
  void serverChanged(String server, boolean up);
}
