package iwf.core.privatecall;

import iwf.core.capacity.Claim;
import iwf.core.directory.McpttId;
import iwf.core.directory.Radio;
import iwf.core.signalling.Refusal;
import iwf.core.time.Agenda;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.PrivateCall;
import iwf.lmr.api.Urgency;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Requests that a radio's user call somebody back (TS 24.379 11.1.5). A radio cannot show one, so
 * it is rung from the requester's unit id; if its user answers, the call back is placed.
 * Unanswered, it stands on the radio as a missed call.
 */
final class CallBacks {
  static final int MAX = 1000;

  /** For a radio that is busy or out of reach. */
  static final Duration RETRY = Duration.ofSeconds(30);

  static final int MAX_TRIES = 20;

  private record Key(McpttId requester, McpttId user) {}

  private final Services services;
  private final Map<Key, Request> pending = new HashMap<>();

  CallBacks(Services services) {
    this.services = services;
  }

  /** A repeat is one request. False if there is no room. */
  boolean add(McpttId requester, McpttId user) {
    Key key = new Key(requester, user);
    if (pending.size() < MAX) {
      pending.computeIfAbsent(key, Request::new);
    }
    return pending.containsKey(key);
  }

  void cancel(McpttId requester, McpttId user) {
    Request request = pending.get(new Key(requester, user));
    if (request != null) {
      request.abort();
    }
  }

  void cancelAll() {
    List.copyOf(pending.values()).forEach(Request::abort);
  }

  private final class Request implements RadioParty.Owner {
    private final Key key;
    private final Agenda.Timer timer = services.context().agenda().timer(this::expired);
    private CallTerms terms = CallTerms.USUAL;
    private @Nullable RadioParty ringing;
    private int tries;

    Request(Key key) {
      this.key = key;
      timer.start(Duration.ZERO);
    }

    private void expired() {
      Lines lines = services.lines();
      if (ringing != null || tries++ >= MAX_TRIES) {
        giveUp(Refusal.NO_ANSWER);
        return;
      }
      Radio radio = lines.reach(key.user()).orElse(null);
      if (radio == null || lines.partyOf(key.user()).isPresent() || lines.areFull()) {
        timer.start(RETRY);
        return;
      }
      CallTerms wanted = CallTerms.USUAL.withCallerTalkingFirst(false).withManualAnswer(true);
      terms =
          Terms.changed(
              wanted,
              Terms.unsupported(
                  wanted, radio, services.context().directory().privateCallsOf(key.user())));
      ringing = lines.ring(key.requester(), radio, terms, this);
      timer.start(services.context().rules().ringTime());
    }

    @Override
    public void answered(RadioParty radio) {
      ringing = null;
      abort();
      Claim claim = services.context().allowance().forPrivateCall(Urgency.NORMAL, terms.isDuplex());
      if (!claim.take()) {
        services
            .context()
            .journal()
            .notConnected(key.user(), key.requester(), Refusal.NO_RESOURCES);
        radio.hangUp();
        return;
      }
      new Conversation(
              services,
              radio,
              key.requester(),
              terms.withCallerTalkingFirst(false).withManualAnswer(true),
              claim)
          .dial(key.requester());
    }

    @Override
    public void left(RadioParty radio, PrivateCall.Refusal why) {
      ringing = null;
      switch (why) {
        case BUSY, UNREACHABLE, FAILED -> timer.start(RETRY);
        case DECLINED, NO_ANSWER, NOT_ALLOWED -> giveUp(RadioRefusals.fromRadio(why));
      }
    }

    private void giveUp(Refusal why) {
      services.context().journal().notConnected(key.requester(), key.user(), why);
      abort();
    }

    @Override
    public void abort() {
      pending.remove(key);
      timer.stop();
      if (ringing != null) {
        ringing.hangUp();
      }
    }
  }
}
