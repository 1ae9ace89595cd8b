package iwf.core.sim;

import iwf.core.directory.McpttId;
import iwf.core.media.RadioPort;
import iwf.core.privatecall.Exchange;
import iwf.core.radio.UnitCall;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.PrivateCall;
import java.util.List;
import java.util.function.Consumer;

/** One radio's end of a unit-to-unit call. */
final class Handset implements UnitCall.Incoming {
  final Tap tap;
  final int unit;
  private final World world;
  private final Weather weather;
  private final Radioland land;
  private final Pipe reports;
  private UnitCall.Events events;
  private Requests.Request request;
  private boolean connected;
  private boolean left;

  Handset(Radioland land, Loop loop, Site site, McpttId user, int unit) {
    this.land = land;
    this.world = loop.world;
    this.weather = land.weather;
    this.unit = unit;
    this.reports = new Pipe(world);
    this.tap = new Tap(loop, new Airway(world, weather, site, null));
    tap.user = user;
    land.handsets.add(this);
  }

  boolean isConnected() {
    return connected && !left;
  }

  /** On the loop. */
  void dial(Exchange exchange, int callee, CallTerms terms, Requests requests) {
    world.note(tap, "dials", List.of(callee, terms));
    request = requests.open(tap);
    exchange.dialled(tap.airway.site.name(), unit, callee, terms, this).ifPresent(this::listen);
    if (world.chance(0.3)) {
      world.after(world.between(0, 20_000), this::leave);
    }
  }

  /** The gateway calls. The radio answers, refuses, sends the call on, or lets it ring. */
  void ring(CallTerms terms, UnitCall.Events listener) {
    world.note(tap, "is called", terms);
    listen(listener);
    report(UnitCall.Events::ringing);
    int fate = world.between(0, 9);
    world.after(
        world.between(50, terms.isManualAnswer() ? 8_000 : 500),
        () -> {
          switch (fate) {
            case 0 -> {}
            case 1 ->
                finish(call -> call.refused(world.any(List.of(PrivateCall.Refusal.values()))));
            case 2 -> finish(call -> call.forwarded(world.any(Town.PHONE_UNITS)));
            default -> {
              report(UnitCall.Events::answered);
              connect(terms);
            }
          }
        });
  }

  void leave() {
    finish(
        call -> {
          if (request != null) {
            request.withdraw();
          }
          call.ended();
        });
  }

  private void listen(UnitCall.Events listener) {
    events = listener;
    tap.core = listener;
  }

  private void connect(CallTerms terms) {
    tap.duplex = terms.isDuplex();
    reports.send(
        1,
        () -> {
          connected = true;
          if (!tap.closed && !left) {
            tap.airway.taps.add(tap);
          }
        });
    world.after(world.between(2_000, 120_000), this::leave);
    if (world.chance(0.7)) {
      world.after(world.between(0, 1_500), () -> land.talk(tap.airway, unit));
    }
  }

  private void finish(Consumer<UnitCall.Events> last) {
    report(last);
    left = true;
    tap.airway.taps.clear();
  }

  private void report(Consumer<UnitCall.Events> event) {
    if (!left && events != null) {
      reports.send(
          weather.delay(),
          () -> {
            if (!tap.closed) {
              tap.loop.post(() -> event.accept(events));
            }
          });
    }
  }

  @Override
  public RadioPort port() {
    return tap;
  }

  @Override
  public void ringing() {}

  @Override
  public void accept(CallTerms terms) {
    request.answer("radio's call: accepted");
    connect(terms);
  }

  @Override
  public void refuse(PrivateCall.Refusal refusal) {
    request.answer("radio's call: refused");
    hangUp();
  }

  @Override
  public void hangUp() {
    world.note(tap, "is hung up on");
    if (request != null) {
      request.withdraw();
    }
    tap.end();
    land.handsets.remove(this);
  }
}
