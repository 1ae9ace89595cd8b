package iwf.lmr.p25;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.PrivateCall.Refusal;
import iwf.lmr.p25.wire.Party;
import iwf.lmr.p25.wire.Rejection;
import iwf.lmr.p25.wire.Sdp;
import iwf.media.link.Peer;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;

/**
 * The SIP procedures between us and the home. Everything runs on the adapter's thread, and no
 * result is given from within the call that asks for it.
 */
interface Signalling {
  interface Factory {
    /** Only the peer's host is listened to. */
    Signalling open(AdapterHost host, IssiSettings settings, Peer peer, Listener listener)
        throws IOException;
  }

  /** The home's requests. */
  interface Listener {
    void invited(Invitation invitation);

    void invited(UnitInvitation invitation);

    /** The home asks after a registration, or withdraws it. Returns whether the party is ours. */
    boolean queried(Party party);
  }

  /**
   * A final response.
   *
   * @param reason for the log: the status line, with the warning if there is one
   * @param expires what a registrar granted
   */
  record Answer(int status, String reason, Duration expires) {
    static final Answer NONE = new Answer(408, "no answer", Duration.ZERO);

    boolean isSuccess() {
      return status / 100 == 2;
    }
  }

  /** The home's call to one of its talkgroups. It gets one answer, at once. */
  interface Invitation {
    int talkgroup();

    Sdp media();

    boolean isEmergency();

    boolean isEncrypted();

    Dialog accept(Sdp local, GroupCallEvents events);

    void refuse(Rejection rejection);
  }

  /** A radio's call to a unit. It is refused or taken at once. */
  interface UnitInvitation {
    int caller();

    int callee();

    CallTerms terms();

    boolean isEncrypted();

    Sdp media();

    Answerable take(UnitCallEvents events);

    void refuse(Rejection rejection);
  }

  interface Dialog {
    /** Cancels or clears the call, unless it is over. No event follows. */
    void hangUp();

    /**
     * Sends a re-INVITE that makes an accepted call an emergency call, or an ordinary one.
     *
     * @return false, with nothing sent, while another INVITE is unfinished
     */
    boolean mark(boolean emergency, Consumer<Answer> answered);
  }

  /** A radio's call that has been taken, and may be answered at leisure. */
  interface Answerable extends Dialog {
    void ring();

    void accept(Sdp local, CallTerms terms);

    void refuse(Rejection rejection);
  }

  interface CallEvents {
    /** The home has accepted our call. */
    void answered(Sdp remote);

    /** The home has sent a re-INVITE, which has been accepted. */
    void changed(Sdp remote, boolean emergency);

    /** The home has accepted a re-INVITE of ours. */
    void moved(Sdp remote);

    /** The home has cancelled or cleared the call. */
    void ended();
  }

  interface GroupCallEvents extends CallEvents {
    /** The home has refused our call, or has not answered. */
    void refused(Answer answer);
  }

  /** Each reason is for the log. */
  interface UnitCallEvents extends CallEvents {
    /** Once at most. */
    void ringing();

    void refused(Refusal refusal, String reason);

    /** The home has refused our call because it has no registration of the caller. */
    void callerForgotten(String reason);

    void forwarded(int unit);
  }

  /** Registers a party; for no time, deregisters it. Nothing is heard if no answer comes. */
  void register(Party party, Duration expires, Consumer<Answer> answered);

  /**
   * Asks whether the home has a party registered. It replaces the last question about a party of
   * that kind.
   */
  void query(Party party, Consumer<Boolean> answered);

  Dialog invite(int talkgroup, boolean emergency, Sdp local, GroupCallEvents events);

  Dialog invite(int caller, int callee, CallTerms terms, Sdp local, UnitCallEvents events);

  /** The result is complete once the port is free. */
  CompletionStage<Void> close();

  /** Frees the port after this long, whatever becomes of the adapter's thread. */
  void closeWithin(Duration limit);
}
