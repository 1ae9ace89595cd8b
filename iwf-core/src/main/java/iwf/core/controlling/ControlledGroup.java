package iwf.core.controlling;

import iwf.core.affiliation.Affiliations;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.floor.Loss;
import iwf.core.group.Group;
import iwf.core.journal.CallEnd;
import iwf.core.media.McpttPort;
import iwf.core.media.RadioPort;
import iwf.core.media.RemoteMedia;
import iwf.core.radio.RadioLeg;
import iwf.core.radio.Radios;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Refusal;
import iwf.core.talk.Arbiter;
import iwf.core.talk.GroupContext;
import iwf.core.talk.Talk;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A group that is defined here: we are its controlling function (TS 29.379 10.1.4). */
public final class ControlledGroup implements Group {
  private final GroupContext context;
  private final GroupProfile profile;
  private final Affiliations affiliations;
  private final Radios radios;
  private @Nullable GroupCall call;
  private boolean stopped;

  /**
   * Makes one with no call.
   *
   * @param ports by the name of the radio system
   */
  public ControlledGroup(GroupContext context, Map<String, RadioPort> ports) {
    this.context = context;
    this.profile = context.profile();
    this.affiliations =
        new Affiliations(
            profile, context.journal(), this::affiliationChanged, this::affiliationRenewed);
    this.radios = new Radios(context, ports, new RadioRequests(), this::radioLinkChanged);
  }

  @Override
  public void start() {}

  @Override
  public RadioLeg radio(String system) {
    return radios.leg(system);
  }

  @Override
  public Optional<Affiliations> affiliations() {
    return Optional.of(affiliations);
  }

  @Override
  public DialogEvents invited(Invitation invitation, RemoteMedia offer, Dialog.Incoming dialog) {
    Refusal refusal = check(invitation, offer);
    McpttPort port = refusal == null ? context.ports().open(invitation.caller()) : null;
    if (port == null) {
      dialog.refuse(refusal != null ? refusal : Refusal.NO_RESOURCES);
      return DialogEvents.IGNORED;
    }
    Member member = Objects.requireNonNull(profile.members().get(invitation.caller()));
    if (profile.type() == GroupType.CHAT) {
      affiliations.addImplicitly(member, invitation.clientId());
    }
    MemberLeg.Request request = new MemberLeg.Request(invitation, offer, dialog);
    if (call != null) {
      return call.join(member, port, request);
    }
    boolean broadcast = invitation.broadcast() && profile.type() == GroupType.PREARRANGED;
    GroupCall started = newCall(member.id(), broadcast);
    return started.startFrom(member, port, request, invitees(member.id()));
  }

  /** The checks of TS 24.379 10.1.1.4.2 and 6.3.5, in their order. */
  private @Nullable Refusal check(Invitation invitation, RemoteMedia offer) {
    Member member = profile.members().get(invitation.caller());
    if (stopped) {
      return Refusal.NO_RESOURCES;
    } else if (invitation.fromFocus()) {
      return Refusal.FOCUS_ALREADY_ASSIGNED;
    } else if (offer.floor() == null) {
      return Refusal.UNUSABLE_MEDIA;
    } else if (!profile.enabled()) {
      return Refusal.GROUP_DISABLED;
    } else if (member == null) {
      return Refusal.NOT_A_MEMBER;
    } else if (invitation.type() != null && invitation.type() != profile.type()) {
      return profile.type() == GroupType.CHAT
          ? Refusal.GROUP_IS_CHAT
          : Refusal.GROUP_IS_PREARRANGED;
    } else if (invitation.session() != null
        && (call == null || !call.session().equals(invitation.session()))) {
      return Refusal.NO_SUCH_CALL;
    } else if (profile.type() == GroupType.PREARRANGED && !affiliations.has(member)) {
      return Refusal.NOT_AFFILIATED;
    } else if (call == null && profile.type() == GroupType.PREARRANGED) {
      return member.mayStart() ? null : Refusal.MAY_NOT_START;
    } else if (!member.mayJoin()) {
      return Refusal.MAY_NOT_JOIN;
    }
    return call == null || call.hasRoomFor(invitation) ? null : Refusal.CALL_FULL;
  }

  @Override
  public void serverUp(String server) {
    if (call != null) {
      call.inviteUnreached();
      call.verifyLegs();
    }
  }

  @Override
  public void serverDown(String server) {
    if (call != null) {
      call.verifyLegs();
    }
  }

  @Override
  public void abort() {
    if (call != null) {
      call.end(CallEnd.ABORTED);
    }
    radios.abort();
  }

  @Override
  public void stop() {
    stopped = true;
    abort();
  }

  private GroupCall newCall(McpttId originator, boolean broadcast) {
    call =
        new GroupCall(
            context, radios, originator, broadcast || profile.broadcast(), () -> call = null);
    return call;
  }

  private List<Member> invitees(McpttId caller) {
    return profile.type() == GroupType.CHAT
        ? List.of()
        : profile.members().values().stream()
            .filter(member -> affiliations.has(member) && !member.id().equals(caller))
            .toList();
  }

  private void affiliationChanged(Member member) {
    if (call == null) {
      return;
    }
    if (!affiliations.has(member)) {
      call.expel(member);
    } else if (profile.type() == GroupType.PREARRANGED) {
      call.invite(member);
    }
  }

  private void affiliationRenewed(Member member) {
    if (call != null) {
      call.verifyLegsOf(member);
    }
  }

  private void radioLinkChanged() {
    if (call != null) {
      call.review();
    }
  }

  /** A radio's key-up starts a call if there is none. */
  private final class RadioRequests implements Arbiter {
    @Override
    public void request(Talk talk) {
      McpttId talker = Objects.requireNonNull(talk.speaker().id());
      if (stopped || !profile.enabled()) {
        talk.lose(Loss.NO_CALL);
      } else if (call != null) {
        call.request(talk);
      } else {
        newCall(talker, false).startFrom(talk, invitees(talker));
      }
    }

    @Override
    public void release(Talk talk) {
      if (call != null) {
        call.release(talk);
      }
    }
  }
}
