package iwf.core.group;

import iwf.core.affiliation.Affiliations;
import iwf.core.media.RemoteMedia;
import iwf.core.radio.RadioLeg;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Invitation;
import java.util.Optional;

/** One group, as the edges see it. Every method is called on the event loop that owns the group. */
public interface Group {
  /** Starts what needs no event: affiliating, and joining a chat call. */
  void start();

  RadioLeg radio(String system);

  /** See {@link Switchboard#invited}. */
  DialogEvents invited(Invitation invitation, RemoteMedia offer, Dialog.Incoming dialog);

  /** Empty if another system owns the group. */
  Optional<Affiliations> affiliations();

  /** An MCPTT system has come back, perhaps having forgotten everything. */
  void serverUp(String server);

  void serverDown(String server);

  /** Ends the call and unkeys every radio. The group stays in service. */
  void abort();

  /** As {@link #abort}, but for good. */
  void stop();
}
