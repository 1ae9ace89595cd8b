package iwf.lab.p25;

import iwf.lab.radio.Heard;
import iwf.lab.radio.Radios;
import iwf.lab.site.Event;
import iwf.lab.site.Site;
import iwf.lab.site.TimedPacket;
import iwf.lmr.api.CallTerms;
import iwf.lmr.p25.wire.Party;
import iwf.lmr.p25.wire.RfssName;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;

/**
 * A simulated P25 trunked system: the home RFSS of every talkgroup and unit, with its radios, on
 * loopback. It serves one gateway, whose address it learns from its registrations. Any thread may
 * call it.
 *
 * <pre>{@code
 * try (P25System p25 = P25System.start()) {
 *   // Start a gateway with home: P25System.NAME, rfss: P25System.GATEWAY_NAME,
 *   // and peer: udp://127.0.0.1:p25.port()
 *   p25.awaitRegistration(1, Duration.ofSeconds(10));
 *   List<Long> sentAt = p25.talk(Talk.of(1, 51, imbeFrames)).get();
 *   p25.delayGrants(Duration.ofMillis(700), false);
 *   Heard reply = p25.awaitHeard(Duration.ofSeconds(10));
 * }
 * }</pre>
 *
 * <p>It arbitrates as a real home does. While a radio talks the gateway is denied, unless it
 * pre-empts; then the radio is cut off. Voice that comes before its grant is not heard. A radio
 * always gets to talk, even over the gateway, as when both sides grant at once. A call stays up
 * until the gateway clears it, or until {@link #clearCall}.
 *
 * <p>It shares its wire formats with the adapter, so it cannot vouch for them.
 */
public final class P25System implements AutoCloseable {
  /** For the gateway's {@code home} setting. */
  public static final RfssName NAME = new RfssName(0xf1, 2, 2);

  /** For the gateway's {@code rfss} setting. */
  public static final RfssName GATEWAY_NAME = new RfssName(0xf3, 1, 1);

  private final Site site = new Site("the P25 system");
  private final Radios radios = new Radios(site);
  private final HomeRfss home;

  private P25System(int port) throws IOException {
    this.home = new HomeRfss(site, radios, port);
  }

  /** Starts on a free port. */
  public static P25System start() throws IOException {
    return start(0);
  }

  /** Starts on a given port. After {@link #close}, that is a restart which forgets everything. */
  public static P25System start(int port) throws IOException {
    return new P25System(port);
  }

  /** The SIP port, for the gateway's {@code peer} setting. */
  public int port() {
    return home.port();
  }

  /** Adds a listener. It runs on the system's thread, and must not block. */
  public void onEvent(Consumer<Event> listener) {
    site.onEvent(listener);
  }

  /** Shows a listener each RTP datagram from the gateway, on the system's thread. */
  public void onRtp(Consumer<ByteBuffer> listener) {
    radios.sniff(listener);
  }

  /** Returns as soon as the gateway has the talkgroup registered. */
  public void awaitRegistration(int talkgroup, Duration timeout)
      throws InterruptedException, TimeoutException {
    home.registrations.await(Party.talkgroup(talkgroup), true, timeout);
  }

  /** Returns as soon as the gateway does not have the talkgroup registered. */
  public void awaitDeregistration(int talkgroup, Duration timeout)
      throws InterruptedException, TimeoutException {
    home.registrations.await(Party.talkgroup(talkgroup), false, timeout);
  }

  /** Returns as soon as the gateway has the unit registered, so that a radio can dial it. */
  public void awaitUnitRegistration(int unit, Duration timeout)
      throws InterruptedException, TimeoutException {
    home.registrations.await(Party.unit(unit), true, timeout);
  }

  /** Returns as soon as the gateway does not have the unit registered. */
  public void awaitUnitDeregistration(int unit, Duration timeout)
      throws InterruptedException, TimeoutException {
    home.registrations.await(Party.unit(unit), false, timeout);
  }

  /** A radio places a private call. A unit that the gateway has not registered is unreachable. */
  public RadioCall dial(int radio, int unit, CallTerms terms) {
    return home.dial(radio, unit, terms);
  }

  /**
   * Takes the oldest private call from the gateway to any radio, waiting for one if need be. The
   * radio does nothing, even in a call with automatic answer, until it is told to.
   */
  public RadioCall awaitCall(Duration timeout) throws InterruptedException, TimeoutException {
    return home.callsToRadios.take(timeout);
  }

  /**
   * Grants the gateway's later requests only after a delay, as a trunked channel does. Zero, the
   * default, grants at once.
   *
   * @param withWait whether to send Wait meanwhile, or to say nothing
   */
  public void delayGrants(Duration delay, boolean withWait) {
    home.policy = new HomeRfss.Policy(delay, withWait, false, home.policy.emergencies());
  }

  /** Denies the gateway's later requests, until {@link #delayGrants}. */
  public void denyRequests() {
    home.policy = new HomeRfss.Policy(Duration.ZERO, false, true, home.policy.emergencies());
  }

  /** Refuses the gateway's later emergency calls, upgrades and requests for the channel. */
  public void refuseEmergencies() {
    HomeRfss.Policy now = home.policy;
    home.policy = new HomeRfss.Policy(now.grantDelay(), now.withWait(), now.deny(), false);
  }

  /**
   * Returns as soon as the talkgroup has an emergency call, or with false as soon as it has none.
   */
  public void awaitEmergencyCall(int talkgroup, boolean emergency, Duration timeout)
      throws InterruptedException, TimeoutException {
    home.marker(talkgroup).await(emergency, timeout);
  }

  /**
   * A radio starts an emergency call, or upgrades the call, and says nothing. It fails as {@link
   * #talk} does.
   */
  public CompletableFuture<Void> callEmergency(int talkgroup) {
    CompletableFuture<Void> done = site.promise();
    site.execute(() -> home.withCall(talkgroup, true, done, call -> done.complete(null)));
    return done;
  }

  /**
   * A radio talks in real time, as soon as there is a call; one is set up if need be.
   *
   * @return when each frame was sent; complete once the radio has stopped, and short if it was cut
   *     off. It fails if the talkgroup is not registered or the gateway refuses the call.
   */
  public CompletableFuture<List<Long>> talk(Talk talk) {
    CompletableFuture<List<Long>> done = site.promise();
    site.execute(
        () ->
            home.withCall(talk.talkgroup(), talk.marksCall(), done, call -> call.talk(talk, done)));
    return done;
  }

  /**
   * Sends one captured RTP stream into the talkgroup's call, byte for byte and with its own
   * spacing. Give it the packets for one port, with no SIP. It fails as {@link #talk} does.
   */
  public CompletableFuture<Void> replay(int talkgroup, List<TimedPacket> rtp) {
    CompletableFuture<Void> done = site.promise();
    site.execute(() -> home.withCall(talkgroup, false, done, call -> call.replay(rtp, done)));
    return done;
  }

  /** Takes the oldest finished transmission on a talkgroup, waiting for one if need be. */
  public Heard awaitHeard(Duration timeout) throws InterruptedException, TimeoutException {
    return radios.awaitHeard(timeout);
  }

  /** Sends BYE, if the talkgroup has a call, as when its hang time has run out. */
  public void clearCall(int talkgroup) {
    site.execute(() -> home.clear(talkgroup));
  }

  /** Vanishes without a word, as in a power cut. A talk that is under way is cancelled. */
  @Override
  public void close() {
    home.close();
    site.close();
  }
}
