package iwf.lmr.p25;

import iwf.lmr.api.AdapterHost;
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

    /**
     * The home asks after a registration, or withdraws it. Returns whether the talkgroup is ours.
     */
    boolean queried(int talkgroup);
  }

  /**
   * A final response.
   *
   * @param reason for the log: the status line, with the warning if there is one
   * @param expires what a registrar granted
   */
  record Answer(int status, String reason, Duration expires) {
    boolean isSuccess() {
      return status / 100 == 2;
    }
  }

  /** The home's call to one of its talkgroups. It gets one answer, at once. */
  interface Invitation {
    int talkgroup();

    Sdp media();

    boolean isEmergency();

    Dialog accept(Sdp local, DialogEvents events);

    void refuse(Rejection rejection);
  }

  /** Why we refuse a call. */
  enum Rejection {
    UNKNOWN_GROUP(404, "21:Unknown target group", "unknown-group"),
    NO_RTP_RESOURCES(606, "A:No RTP resources", "no-port");

    final int status;
    final String warning;
    final String label;

    Rejection(int status, String warning, String label) {
      this.label = label;
      this.status = status;
      this.warning = "TIA-P25-ISSI-" + warning;
    }
  }

  interface Dialog {
    /** Cancels or clears the call. No event follows. */
    void hangUp();
  }

  interface DialogEvents {
    /** The home has accepted our call. */
    void answered(Sdp remote);

    /** The home has sent a re-INVITE, which has been accepted. */
    void changed(Sdp remote, boolean emergency);

    /** The home has refused our call, or has not answered. */
    void refused(Answer answer);

    /** The home has cleared the call. */
    void ended();
  }

  /** Registers a talkgroup; for no time, deregisters it. Nothing is heard if no answer comes. */
  void register(int talkgroup, Duration expires, Consumer<Answer> answered);

  Dialog invite(int talkgroup, Sdp local, DialogEvents events);

  /** The result is complete once the port is free. */
  CompletionStage<Void> close();
}
