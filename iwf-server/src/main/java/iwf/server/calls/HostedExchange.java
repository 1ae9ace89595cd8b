package iwf.server.calls;

import io.netty.channel.EventLoop;
import iwf.config.Settings;
import iwf.core.directory.Directory;
import iwf.core.directory.ForwardingRule;
import iwf.core.directory.McpttId;
import iwf.core.emergency.Desk;
import iwf.core.media.RemoteMedia;
import iwf.core.privatecall.Exchange;
import iwf.core.privatecall.PrivateContext;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Notice;
import iwf.core.signalling.PrivateDialog;
import iwf.core.signalling.PrivateInvitation;
import iwf.core.signalling.PrivateSignalling;
import iwf.core.signalling.PrivateSwitchboard;
import iwf.core.signalling.Refusal;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.PrivateCall;
import iwf.lmr.api.PrivateCalls;
import iwf.lmr.api.Urgency;
import iwf.media.relay.RelayContext;
import iwf.server.meters.PrivateCallJournal;
import iwf.server.radio.RadioHost;
import iwf.server.store.Database;
import iwf.server.store.SavedRules;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The core's private calls, with the loop that they live on. Any thread may call it. */
public final class HostedExchange implements PrivateSwitchboard {
  private static final Logger log = LoggerFactory.getLogger(HostedExchange.class);

  private final Edges edges;
  private final CallLoop loop;
  private final RelayContext relay;
  private final Directory directory;
  private final BooleanSupplier draining;
  private final SavedRules rules;
  private final Exchange exchange;

  /** Before the radio systems start. It reads the saved rules, and so blocks. */
  public HostedExchange(
      Edges edges,
      PrivateSignalling signalling,
      Desk desk,
      Database database,
      BooleanSupplier draining,
      EventLoop thread)
      throws IOException {
    Settings settings = edges.settings();
    this.edges = edges;
    this.draining = draining;
    this.directory = settings.directory().copy();
    this.loop = new CallLoop(thread, this::fault);
    this.relay = edges.relayOn(loop);
    this.rules = SavedRules.load(database, directory, loop);
    this.exchange =
        new Exchange(
            new PrivateContext(
                settings.privateCalls(),
                directory,
                loop.agenda(),
                new SplittableRandom(ThreadLocalRandom.current().nextLong()),
                new LoopPrivateSignalling(signalling, loop),
                edges.linesOn(relay, thread),
                edges.lenderOn(loop),
                rules,
                desk,
                new PrivateCallJournal(
                    edges.meters(), user -> edges.monitors().ofPrivateCall(user, relay)),
                edges.allowanceOn(loop)));
    edges.radioSide().onEach(this::serve);
  }

  @Override
  public DialogEvents called(
      PrivateInvitation invitation, RemoteMedia offer, PrivateDialog dialog) {
    if ((loop.isOverloaded() || draining.getAsBoolean())
        && invitation.indicators().declared() == Urgency.NORMAL) {
      dialog.refuse(Refusal.NO_RESOURCES);
      return DialogEvents.IGNORED;
    }
    LoopDialogEvents events = new LoopDialogEvents(loop);
    loop.execute(() -> events.deliverTo(exchange.called(invitation, offer, dialog)));
    return events;
  }

  @Override
  public void received(Notice notice, Reply reply) {
    if (loop.isOverloaded()) {
      reply.refuse(Refusal.NO_RESOURCES);
    } else {
      loop.execute(() -> exchange.received(notice, reply));
    }
  }

  public void serverChanged() {
    loop.execute(exchange::serverChanged);
  }

  public CompletionStage<Void> stop() {
    return loop.finish(exchange::stop);
  }

  CompletionStage<Void> revise(Directory next) {
    return loop.finish(() -> directory.revise(next))
        .thenCompose(done -> rules.revise(next))
        .thenCompose(done -> loop.finish(exchange.forwarding()::revise));
  }

  /** Has a system that keeps running stand for the phones that a reload has given a unit id. */
  void standForNew(String system, Directory before, Directory now) {
    Set<Integer> units = new LinkedHashSet<>(now.phoneUnitsOn(system));
    before.phoneUnitsOn(system).forEach(units::remove);
    if (now.system(system).abilities().hasPrivateCalls()) {
      edges
          .radioSide()
          .host(system)
          .withAdapter(adapter -> units.forEach(edges.radioSide().callsOn(system)::standFor));
    }
  }

  CompletionStage<Boolean> isIdle() {
    return loop.ask(exchange::isIdle);
  }

  CompletionStage<Boolean> endCallOf(McpttId user) {
    return loop.ask(() -> exchange.endCallOf(user));
  }

  CompletionStage<ForwardingRule> ruleOf(McpttId user) {
    return loop.ask(() -> exchange.forwarding().ruleOf(user));
  }

  void changeRule(
      McpttId user,
      Notice.SetForwarding change,
      Consumer<ForwardingRule> done,
      Consumer<Refusal> refuse) {
    loop.execute(
        () -> exchange.forwarding().change(user, directory.operator(), change, done, refuse));
  }

  private void serve(RadioHost host) {
    if (!host.settings().system().abilities().hasPrivateCalls()) {
      return;
    }
    String system = host.systemName();
    host.onLink(up -> loop.execute(() -> exchange.linkChanged(system, up)));
    host.onStart(
        adapter -> {
          PrivateCalls calls =
              adapter.privateCalls((from, to, terms, call) -> dialled(host, from, to, terms, call));
          edges.radioSide().carries(system, calls);
          edges.settings().directory().phoneUnitsOn(system).forEach(calls::standFor);
        });
  }

  private PrivateCall.Events dialled(
      RadioHost host, int from, int to, CallTerms terms, PrivateCall.Incoming call) {
    UnitCallBridge bridge = new UnitCallBridge(host, loop, relay);
    if (loop.isOverloaded() && terms.urgency() == Urgency.NORMAL) {
      host.dropped("loop-overloaded");
      bridge.refuse(PrivateCall.Refusal.FAILED);
    } else {
      loop.execute(
          () ->
              exchange
                  .dialled(host.systemName(), from, to, terms, bridge)
                  .ifPresent(bridge::deliverTo));
    }
    return bridge.attach(call);
  }

  /** A broken invariant ends the private calls, and leaves none of their radios keyed. */
  private void fault(RuntimeException cause) {
    edges.meters().fault("private-calls");
    log.error("Internal error; ending the private calls", cause);
    try {
      exchange.abort();
    } catch (RuntimeException again) {
      log.error("And ending them failed too", again);
    }
  }
}
