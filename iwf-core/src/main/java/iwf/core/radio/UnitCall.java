package iwf.core.radio;

import iwf.core.directory.Radio;
import iwf.core.media.RadioPort;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.PrivateCall;

/** A private call's leg to one radio. See {@link PrivateCall} for what each step means. */
public interface UnitCall {
  /** Places such calls. */
  interface Dialler {
    UnitCall call(int caller, Radio callee, CallTerms terms, Events events);
  }

  /** What the radio does. None comes from within a command. */
  interface Events extends RadioEvents {
    void ringing();

    void answered();

    void refused(PrivateCall.Refusal refusal);

    void forwarded(int unit);

    void ended();
  }

  /** A call that the radio placed. */
  interface Incoming extends UnitCall {
    void ringing();

    void accept(CallTerms terms);

    void refuse(PrivateCall.Refusal refusal);
  }

  RadioPort port();

  void hangUp();
}
