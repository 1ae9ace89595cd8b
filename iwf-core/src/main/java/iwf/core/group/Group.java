package iwf.core.group;

import iwf.core.affiliation.Affiliations;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.emergency.Condition;
import iwf.core.media.RemoteMedia;
import iwf.core.radio.RadioLeg;
import iwf.core.radio.Radios;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Switchboard;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One group, as the edges see it. Every method is called on the event loop that owns the group. */
public interface Group {
  /** Starts what needs no event: affiliating, and joining a chat call. */
  void start();

  Radios radios();

  default RadioLeg radio(String system) {
    return radios().leg(system);
  }

  /**
   * Takes on a new profile, but for its talkgroups. If another system owns the group, it is of the
   * same kind.
   */
  void revise(GroupProfile next);

  /** An operator cuts the talker off, and unkeys every radio. The call goes on. */
  void cutOff();

  /** Sets up again a call that was lost with the gateway that had it. */
  void resume();

  /** As if this user's radio had cancelled the group's emergency or imminent peril. */
  void cancelUrgency(McpttId by);

  /** See {@link Switchboard#invited}. */
  DialogEvents invited(Invitation invitation, RemoteMedia offer, Dialog.Incoming dialog);

  /** What only a group of ours does. Empty if another system owns the group. */
  Optional<Control> control();

  /** See {@link Groups#indicated}. */
  void indicated(McpttId by, Indicators indicators);

  /** See {@link Groups#regroup}. */
  void regroup(@Nullable McpttId temporary);

  /** An MCPTT system has come back, perhaps having forgotten everything. */
  void serverUp(String server);

  void serverDown(String server);

  /** Ends the call and unkeys every radio. The group stays in service, and keeps its condition. */
  void abort();

  /** As {@link #abort}, but for good. */
  void stop();

  /** The controlling function's other duties. */
  interface Control {
    Affiliations affiliations();

    /** See {@link Switchboard#observe}. */
    void observe(
        @Nullable String session,
        McpttId user,
        Switchboard.Observer observer,
        Switchboard.Reply reply);

    void unobserve(Switchboard.Observer observer);

    /** See {@link Groups#restore}. */
    void restore(Condition condition);
  }
}
