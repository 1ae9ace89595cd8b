package iwf.core.signalling;

import iwf.core.directory.McpttId;
import iwf.core.media.LocalMedia;

/** The requests that the core makes of MCPTT systems. Each goes to the system of its domain. */
public interface Signalling {
  /** The state of one of our affiliations, as the group's owner reports it. */
  interface AffiliationEvents {
    void affiliated();

    /**
     * Follows {@link #affiliated} if the owner is to notify us of any change. It holds until the
     * next outcome.
     */
    default void watched() {}

    /** The request failed, or the owner has since dropped the affiliation. */
    void notAffiliated(Refusal refusal);
  }

  /** Invites a member, or calls a group's controlling function. The outcome always follows. */
  Dialog invite(Invitation invitation, LocalMedia offer, DialogEvents events);

  /**
   * Affiliates, or renews an affiliation, and watches it (TS 29.379 9.2.1.2). An outcome always
   * follows. The listener replaces any earlier one for this group and user.
   */
  void affiliate(McpttId group, McpttId user, String clientId, AffiliationEvents events);

  /** Withdraws an affiliation and stops watching it. */
  void deaffiliate(McpttId group, McpttId user, String clientId);
}
