package iwf.lmr.testkit;

import iwf.lmr.api.Alarm;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Location;
import iwf.lmr.api.Talker;
import iwf.lmr.api.VoiceFrame;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;

/**
 * The far end of an adapter, which {@link AdapterContract} works as the radios' users would. Write
 * one over a simulator or a system on the bench. It needs only the parts that the adapter declares.
 *
 * <p>The test's thread calls it. Each {@code await} throws after {@link #PATIENCE}.
 */
public interface SimulatedSystem {
  Duration PATIENCE = Duration.ofSeconds(20);

  /**
   * One transmission, as the radios heard it.
   *
   * @param talkgroup ignored on a system with one channel, and in a private call
   * @param unkeyed false if it only stopped
   */
  record Speech(int talkgroup, Talker talker, List<VoiceFrame> frames, boolean unkeyed) {}

  /** One radio's end of a private call. */
  interface Call {
    /** The unit ids, as the radio shows them. */
    int caller();

    int callee();

    /** Lets it ring if it is to, then answers. */
    void answer() throws Exception;

    void awaitAnswer() throws Exception;

    /** Keys up, talks in real time, and unkeys. */
    Future<?> talk(List<VoiceFrame> frames) throws Exception;

    Speech awaitHeard() throws Exception;

    void hangUp() throws Exception;

    void awaitEnd() throws Exception;
  }

  /** The adapter's keys that lead it here. They are asked for before the system has started. */
  Map<String, String> settings();

  /** Switches it on, for the first time or after {@link #cutPower}. The adapter is running. */
  void start() throws Exception;

  /** Returns once the adapter has logged in, registered, or whatever else this talkgroup needs. */
  default void awaitReady(int talkgroup) throws Exception {}

  /** Vanishes without a word, and forgets everything. It may be off already. */
  void cutPower() throws Exception;

  /** A radio keys up, talks in real time, and unkeys. The result is done once it has. */
  Future<?> talk(int talkgroup, Talker talker, List<VoiceFrame> frames) throws Exception;

  /** Takes the oldest finished transmission from the gateway. */
  Speech awaitHeard() throws Exception;

  /** For {@code ARBITRATION}: from now on, the gateway is denied the channel. */
  default void denyChannel() throws Exception {
    throw missing("denyChannel");
  }

  /** For {@code TELLS_TALKER}: the radio that is talking is told to stop. */
  default void awaitNotHeard() throws Exception {
    throw missing("awaitNotHeard");
  }

  /** For private calls: a radio dials, once the callee can be dialled. */
  default Call dial(int radio, int callee, CallTerms terms) throws Exception {
    throw missing("dial");
  }

  default Call awaitCall() throws Exception {
    throw missing("awaitCall");
  }

  /** For {@code AFFILIATION}. */
  default void affiliate(int talkgroup, int unit, boolean present) throws Exception {
    throw missing("affiliate");
  }

  /** For {@code ALARMS}. The result is done once the radio has been acknowledged. */
  default Future<?> raise(Alarm alarm) throws Exception {
    throw missing("raise");
  }

  default Future<?> cancel(Alarm alarm) throws Exception {
    throw missing("cancel");
  }

  /** The next alarm that the radios are shown or, if {@code withdrawn}, stop showing. */
  default Alarm awaitAlarm(boolean withdrawn) throws Exception {
    throw missing("awaitAlarm");
  }

  /** For {@code LOCATION}: where a radio will say that it is. */
  default void place(int unit, Location location) throws Exception {
    throw missing("place");
  }

  /**
   * For the rest of {@link RadioControl}: the unit that has carried out this request.
   *
   * @param request {@code select}, {@code call-group}, {@code call-unit} or {@code bind-alias}
   */
  default int awaitRequest(String request) throws Exception {
    throw missing("awaitRequest");
  }

  private static AssertionError missing(String method) {
    return new AssertionError("the adapter's abilities need SimulatedSystem." + method);
  }
}
