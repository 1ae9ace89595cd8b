package iwf.lmr.api;

import java.io.IOException;
import java.util.concurrent.CompletionStage;

/** The link to one radio system. Its life is {@link #start}, {@link #join}s, then {@link #stop}. */
public interface RadioAdapter {
  /** May be called before {@link #start}, from any thread, and always gives the same answer. */
  Abilities abilities();

  /**
   * Opens sockets and starts to reach the peer. A peer that is absent is no error: keep trying, and
   * report it with {@link AdapterHost#linkDown}.
   *
   * @throws IOException if a local address cannot be used
   */
  void start(AdapterHost host) throws IOException;

  /**
   * Starts to carry a talkgroup, and keeps doing so across losses of the link. It is called once
   * for each, and after a reload that may be long after the start.
   */
  Channel join(int talkgroup, ChannelEvents events);

  /**
   * Starts to carry private calls. Called once, after {@link #start}, if the abilities have them.
   */
  default PrivateCalls privateCalls(PrivateCalls.Listener listener) {
    throw new UnsupportedOperationException("the adapter declares private calls, but has none");
  }

  /** Starts to carry alarms. Called once, after {@link #start}, if the abilities have them. */
  default Alarms alarms(Alarms.Listener listener) {
    throw new UnsupportedOperationException("the adapter declares alarms, but has none");
  }

  /** Called once, after {@link #start}, if the abilities have any part of it. */
  default RadioControl radioControl(RadioControl.Listener listener) {
    throw new UnsupportedOperationException("the adapter declares radio control, but has none");
  }

  /**
   * Unkeys every channel, takes leave of the peer and closes what was opened. The gateway waits a
   * second at most for the result. It may also be called after {@link #start} has failed.
   */
  CompletionStage<Void> stop();
}
