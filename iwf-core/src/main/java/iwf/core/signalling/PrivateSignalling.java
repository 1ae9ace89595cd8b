package iwf.core.signalling;

import iwf.core.directory.McpttId;
import iwf.core.media.LocalMedia;
import iwf.lmr.api.CallTerms;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The requests about private calls that the core makes of MCPTT systems. */
public interface PrivateSignalling {
  /**
   * A call that we place as the controlling function.
   *
   * @param replaces a {@link Notice.Transfer}'s
   */
  record Request(
      McpttId caller,
      McpttId callee,
      CallTerms terms,
      PrivateInvitation.Origin origin,
      Trail trail,
      @Nullable String replaces) {}

  /** What the peer does with a call of ours. */
  interface Events extends DialogEvents {
    void ringing();

    /** In place of {@link #refused}: the callee wants the other value on each of these axes. */
    void wantsOtherTerms(Set<Axis> axes);
  }

  default ServedClients clients() {
    return ServedClients.NONE;
  }

  /** Calls the callee's participating function. The outcome always follows. */
  Dialog call(Request request, LocalMedia offer, Events events);

  /**
   * Sends a notice to the controlling function of the recipient's system.
   *
   * @param failed told if it is refused or gets no answer
   */
  void send(Notice notice, Consumer<Refusal> failed);
}
