package iwf.core.sim;

import iwf.core.alert.AlertSwitchboard;
import iwf.core.directory.McpttId;
import iwf.core.remote.RemoteSwitchboard;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.PrivateSwitchboard;
import iwf.core.signalling.Refusal;
import iwf.lmr.api.Outcome;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

/** Holds the gateway to one final answer for each request, in time. */
final class Requests {
  /** A private call may ring for 140 s at each of the five users that it is forwarded to. */
  private static final int PATIENCE = 13 * World.MINUTE;

  private final World world;
  private final Deque<Request> open = new ArrayDeque<>();

  /** Those whose answer is a message of its own. */
  private final Map<Object, Deque<Request>> promised = new HashMap<>();

  Requests(World world) {
    this.world = world;
  }

  Request open(Object what) {
    Request request = new Request(what);
    open.add(request);
    return request;
  }

  void promise(Object what) {
    promised.computeIfAbsent(what, none -> new ArrayDeque<>()).add(open(what));
  }

  void keep(Object what, String outcome) {
    Deque<Request> waiting = promised.get(what);
    world.check(
        waiting != null && !waiting.isEmpty(),
        Invariant.ONE_ANSWER,
        what,
        "is answered once too often");
    waiting.remove().answer(outcome);
  }

  void inspect() {
    while (!open.isEmpty() && (open.peek().answered || open.peek().withdrawn)) {
      open.remove();
    }
    if (!open.isEmpty()) {
      Request oldest = open.peek();
      world.check(
          world.now() - oldest.since < PATIENCE,
          Invariant.ONE_ANSWER,
          oldest.what,
          "has no answer");
    }
  }

  /** A request for any of the core's switchboards. It is open from now on. */
  Reply reply(String what, Runnable accepted) {
    return new Reply(what, accepted);
  }

  Reply reply(String what) {
    return reply(what, () -> {});
  }

  final class Request {
    private final Object what;
    private final long since = world.now();
    private boolean answered;
    private boolean withdrawn;

    private Request(Object what) {
      this.what = what;
    }

    void answer(String outcome) {
      world.note(what, outcome);
      world.check(!answered, Invariant.ONE_ANSWER, what, "is answered twice");
      world.count(outcome);
      answered = true;
    }

    /** It needs no answer any more, though one may be on its way. */
    void withdraw() {
      withdrawn = true;
    }
  }

  final class Reply
      implements PrivateSwitchboard.Reply,
          RemoteSwitchboard.Reply,
          AlertSwitchboard.Reply,
          Outcome {
    private final String what;
    private final Request request;
    private final Runnable accepted;

    private Reply(String what, Runnable accepted) {
      this.what = what;
      this.request = open(what);
      this.accepted = accepted;
    }

    @Override
    public void accept() {
      request.answer(what + ": accepted");
      accepted.run();
    }

    @Override
    public void refuse(Refusal refusal) {
      failed();
    }

    @Override
    public void refuse(Refusal refusal, Indicators standing) {
      failed();
    }

    @Override
    public void passOn(McpttId holder) {
      passOn(false);
    }

    @Override
    public void passOn(boolean affiliationRequired) {
      request.answer(what + ": passed on");
    }

    @Override
    public void done() {
      accept();
    }

    @Override
    public void failed() {
      request.answer(what + ": refused");
    }
  }
}
