package iwf.sip.mcptt;

import iwf.core.directory.Directory;
import iwf.core.time.Waits;
import iwf.security.LinkPolicy;
import iwf.security.SharedKey;
import iwf.sip.mcptt.UeAuthorisation.Setback;
import iwf.sip.stack.Loop.Timer;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One identity of ours as an MCPTT client. It never stops trying to be authorised. */
final class UeClient implements UeAuthorisation.Outcome, UeTokens.Listener {
  private static final Logger LOG = LoggerFactory.getLogger(UeClient.class);

  /**
   * Refusals may hint that the server has forgotten us as often as they like; we ask this often.
   */
  private static final Duration BETWEEN_DOUBTS = Duration.ofSeconds(5);

  /** Emergencies wait behind it, so a longer Retry-After is not obeyed. */
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(5);

  private enum State {
    /** It has had no outcome since it was last allowed to try. */
    WAITING,
    AUTHORISED,
    REFUSED
  }

  final UeSettings.Account account;
  final String clientId;

  /** The user part of its Contact, by which requests find it. */
  final String contactUser;

  final Peer peer;
  final UeAuthorisation authorisation;
  final UeAffiliations affiliations;
  private final Endpoint endpoint;
  private final GatewayUe ue;
  private final UeTokens tokens;
  private final Waits waits = new Waits(Duration.ofMinutes(1), new SplittableRandom());
  private volatile State state = State.WAITING;
  private Timer timer = Timer.NONE;
  private Timer calm = Timer.NONE;
  private String lastCause = "";
  private boolean running;
  private boolean calming;
  private boolean tokenChanged;

  /** The server may have lost this client's affiliations. */
  private boolean doubted;

  UeClient(Endpoint endpoint, GatewayUe ue, Hosts hosts, UeSettings.Account account) {
    this.endpoint = endpoint;
    this.ue = ue;
    this.account = account;
    this.clientId = Directory.clientIdOf(account.ours());
    this.contactUser = clientId.substring(clientId.lastIndexOf(':') + 1);
    LinkPolicy policy = hosts.settings().policy();
    SharedKey csk = policy.needsLinkKey() ? SharedKey.random(SharedKey.Purpose.CSK) : null;
    // Whoever of ours speaks through this client does so under its name.
    Safeguards safeguards =
        Safeguards.ofClient(
            policy, csk, account.mcpttId(), id -> endpoint.isOurs(id) ? account.mcpttId() : id);
    this.peer = new Peer(endpoint, hosts, new UeDialect(ue, this), safeguards);
    this.authorisation = new UeAuthorisation(endpoint, this, ue.settings.byRegister());
    this.affiliations = new UeAffiliations(endpoint, this);
    this.tokens = new UeTokens(endpoint.loop, account.tokens(), this);
    endpoint.meters.authorised(server(), account.ours(), false);
  }

  boolean isFronted() {
    return !account.equals(ue.settings.gateway());
  }

  /** Any thread may ask. */
  boolean isAuthorised() {
    return state == State.AUTHORISED;
  }

  /** Whether its last try failed. One that is neither this nor authorised soon will be either. */
  boolean isRefused() {
    return state == State.REFUSED;
  }

  /** Authorises it from scratch, whatever has failed before. */
  void startIn(Duration delay) {
    running = true;
    doubted = true;
    waits.reset();
    if (delay.isZero()) {
      attempt();
    } else {
      schedule(delay, this::attempt);
    }
  }

  /** Until the gateway is authorised again. */
  void suspend() {
    if (isAuthorised()) {
      LOG.warn("{} is not authorised at {}: the gateway is not", account.ours(), server());
    }
    halt();
    authorisation.cancel();
    affiliations.lost();
  }

  /** For good. */
  void stopTrying() {
    halt();
    tokens.stop();
    authorisation.cancel();
  }

  void logOff(Runnable done) {
    stopTrying();
    authorisation.logOff(done);
  }

  private void halt() {
    running = false;
    calming = false;
    timer.cancel();
    calm.cancel();
    become(State.WAITING);
  }

  /** Something suggests that the server, or its SIP core, no longer knows this client. */
  void doubt() {
    doubted = true;
    if (isAuthorised() && !calming) {
      calming = true;
      calm = endpoint.loop.schedule(BETWEEN_DOUBTS, this::calmed);
      attempt();
    }
  }

  private void calmed() {
    calming = false;
    if (doubted) {
      doubt();
    }
  }

  private void attempt() {
    if (running && !authorisation.isUnderWay()) {
      timer.cancel();
      tokenChanged = false;
      tokens.current().ifPresent(token -> authorisation.begin(token, this));
    }
  }

  @Override
  public void tokenReady() {
    tokenChanged = true;
    attempt();
  }

  @Override
  public void tokenFailed(String cause) {
    endpoint.meters.authorisationFailed(server(), "no_token");
    if (tokens.current().isEmpty()) {
      refuse("it has no access token: " + cause);
    } else if (isNews(cause)) {
      LOG.warn("{} cannot renew its access token for {}: {}", account.ours(), server(), cause);
    }
  }

  @Override
  public void succeeded(Duration lifetime, boolean forgotten) {
    boolean afresh = !isAuthorised() || doubted || forgotten;
    if (!isAuthorised()) {
      LOG.info("{} is authorised at {} as {}", account.ours(), server(), account.mcpttId());
    }
    become(State.AUTHORISED);
    doubted = false;
    lastCause = "";
    waits.reset();
    schedule(lifetime.dividedBy(2), this::attempt);
    if (afresh) {
      affiliations.restore();
      ue.authorised(this);
    }
    if (tokenChanged) {
      attempt();
    }
  }

  @Override
  public void failed(Setback setback) {
    endpoint.meters.authorisationFailed(server(), setback.reason());
    Duration asked = Collections.min(List.of(setback.retryAfter(), LONGEST_WAIT));
    Duration wait = Collections.max(List.of(asked, waits.next()));
    // A token may have been revoked before its time.
    boolean suspect = setback.reason().equals(Setback.FORBIDDEN) && !tokenChanged;
    schedule(wait, suspect ? tokens::renew : this::attempt);
    refuse(setback.cause());
  }

  private void refuse(String cause) {
    boolean fell = isAuthorised();
    become(State.REFUSED);
    if (isNews(cause)) {
      LOG.warn("{} is not authorised at {}: {}", account.ours(), server(), cause);
    }
    affiliations.lost();
    if (fell) {
      ue.fell(this);
    }
  }

  private boolean isNews(String cause) {
    boolean news = !cause.equals(lastCause);
    lastCause = cause;
    return news;
  }

  private void become(State next) {
    state = next;
    endpoint.meters.authorised(server(), account.ours(), isAuthorised());
  }

  private void schedule(Duration delay, Runnable task) {
    timer.cancel();
    timer = endpoint.loop.schedule(delay, task);
  }

  private String server() {
    return peer.settings().name();
  }
}
