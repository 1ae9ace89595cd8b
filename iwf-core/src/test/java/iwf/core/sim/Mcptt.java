package iwf.core.sim;

import iwf.core.alert.AlertMessage;
import iwf.core.alert.AlertSignalling;
import iwf.core.alert.Answer;
import iwf.core.alert.News;
import iwf.core.directory.Addressee;
import iwf.core.directory.McpttId;
import iwf.core.media.FloorOptions;
import iwf.core.media.LocalMedia;
import iwf.core.regroup.RegroupSignalling;
import iwf.core.remote.LocationReport;
import iwf.core.remote.RemoteRequest;
import iwf.core.remote.RemoteSignalling;
import iwf.core.signalling.Axis;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Notice;
import iwf.core.signalling.PrivateSignalling;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.ServedClients;
import iwf.core.signalling.Signalling;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** The MCPTT system: how it answers what the gateway sends. */
final class Mcptt {
  private static final List<Refusal> REFUSALS =
      List.of(
          Refusal.BUSY,
          Refusal.DECLINED,
          Refusal.NO_RESOURCES,
          Refusal.NOT_AFFILIATED,
          Refusal.NOBODY_AVAILABLE,
          Refusal.URGENCY_NOT_ALLOWED,
          Refusal.UNKNOWN_GROUP,
          Refusal.REQUIRED_MEMBERS_MISSING);

  final Weather weather;
  final Emergencies emergencies;

  /** The dialogs that the gateway's signalling holds. */
  final List<Leg> legs = new ArrayList<>();

  private final World world;
  private int dialogs;

  Mcptt(World world, Weather weather, Emergencies emergencies) {
    this.world = world;
    this.weather = weather;
    this.emergencies = emergencies;
  }

  int enlist(Leg leg) {
    legs.add(leg);
    return ++dialogs;
  }

  /** Only the one group of ours that may be a chat group keeps a silent call. */
  boolean outlastsSilence(Leg leg) {
    return Town.SOUTH.equals(leg.loop.group) || leg.loop.group == null;
  }

  /** A request of the far side's. Its user may lose patience, and send it again. */
  void request(Runnable arrival) {
    do {
      weather.transaction(new Pipe(world), arrival, () -> {});
    } while (weather.mishap("fault: request sent twice"));
  }

  /** A request outside a dialog. It, or its answer, may be lost or put off. */
  private void message(Loop from, Runnable arrival, Consumer<Boolean> outcome) {
    Runnable failed = () -> from.post(() -> outcome.accept(false));
    Runnable arrived =
        () -> {
          if (from.isDead() || weather.mishap("fault: request put off")) {
            failed.run();
          } else {
            arrival.run();
            weather.transaction(
                new Pipe(world), () -> from.post(() -> outcome.accept(true)), failed);
          }
        };
    weather.transaction(new Pipe(world), arrived, failed);
  }

  private void message(Loop from, Consumer<Refusal> failed) {
    message(
        from,
        () -> {},
        done -> {
          if (!done) {
            failed.accept(Refusal.UNREACHABLE);
          }
        });
  }

  /** Most answer at once; some take their time, refuse, or never answer. */
  private void decide(Leg leg, FloorOptions offered) {
    int fate = world.between(0, 19);
    if (fate == 0) {
      leg.decline(world.any(REFUSALS));
    } else if (fate > 1) {
      world.after(world.between(0, fate < 5 ? 6_000 : 300), () -> leg.answer(offered));
    }
  }

  Signalling signallingOn(Loop loop) {
    return new Signalling() {
      @Override
      public Dialog invite(Invitation invitation, LocalMedia offer, DialogEvents events) {
        boolean function =
            invitation.constituent() != null && invitation.constituent().isFunction();
        Leg leg =
            invitation.fromFocus()
                ? new Leg(
                    Mcptt.this,
                    loop,
                    function ? Leg.Role.FUNCTION : Leg.Role.PHONE,
                    invitation.invitee())
                : new Leg(
                    Mcptt.this,
                    loop,
                    function ? Leg.Role.UPLINK : Leg.Role.SERVER,
                    invitation.group());
        world.count("invited: " + leg.role);
        leg.invite(
            events,
            invitation.indicators(),
            () -> {
              if (function && world.chance(0.3)) {
                leg.provisionally(DialogEvents::awaitsRequired);
              }
              decide(leg, offer.floorOptions());
            });
        return leg;
      }

      @Override
      public void affiliate(
          McpttId group, McpttId user, String clientId, AffiliationEvents events) {
        message(
            loop,
            () -> {},
            done -> {
              if (done) {
                events.affiliated();
              } else {
                events.notAffiliated(Refusal.UNREACHABLE);
              }
            });
      }

      @Override
      public void deaffiliate(McpttId group, McpttId user, String clientId) {}
    };
  }

  PrivateSignalling privateSignallingOn(Loop loop, Requests requests, Consumer<Notice> toGateway) {
    return new PrivateSignalling() {
      @Override
      public ServedClients clients() {
        return Town.CLIENTS;
      }

      @Override
      public Dialog call(Request request, LocalMedia offer, Events events) {
        Leg leg =
            new Leg(
                Mcptt.this,
                loop,
                request.terms().isDuplex() ? Leg.Role.DUPLEX : Leg.Role.PHONE,
                request.callee());
        leg.partner = request.caller();
        world.count("called: " + request.origin());
        leg.invite(
            events,
            Indicators.NONE,
            () -> {
              leg.provisionally(unused -> events.ringing());
              switch (world.between(0, 9)) {
                case 0 ->
                    leg.end(
                        unused ->
                            events.wantsOtherTerms(EnumSet.of(world.any(List.of(Axis.values())))));
                case 1 -> {
                  leg.decline(Refusal.FORWARDED);
                  Notice.Content forward =
                      new Notice.Forward(
                          Addressee.user(world.any(Town.USERS)),
                          Notice.Reason.IMMEDIATE,
                          request.trail());
                  request(
                      () ->
                          toGateway.accept(
                              new Notice(request.callee(), request.caller(), forward)));
                }
                default -> decide(leg, offer.floorOptions());
              }
            });
        return leg;
      }

      @Override
      public void send(Notice notice, Consumer<Refusal> failed) {
        if (notice.content() instanceof Notice.Transferred outcome) {
          requests.keep(
              List.of("transfer", notice.recipient(), notice.sender()),
              outcome.success() ? "transfer: done" : "transfer: failed");
        }
        message(loop, failed);
      }
    };
  }

  AlertSignalling alertSignallingOn(Loop desk, Consumer<AlertMessage> toGateway) {
    return (sent, answer) -> {
      world.note("desk", "sends", sent);
      if (sent instanceof AlertMessage.Notification
          && !sent.addressee().equals(Town.DISPATCH)
          && weather.mishap("fault: alert refused")) {
        Answer no =
            new Answer(
                world.chance(0.7) ? Answer.Verdict.STRANGER : Answer.Verdict.REFUSED, "refused");
        desk.post(() -> answer.accept(no));
        return;
      }
      Runnable arrival =
          () -> {
            emergencies.received(sent);
            if (sent instanceof AlertMessage.Request asked) {
              News news = asked.news();
              AlertMessage receipt =
                  new AlertMessage.Receipt(
                      news.sender(),
                      asked.addressee(),
                      asked.clientId(),
                      news.particulars().isAdHoc(),
                      news.indicators());
              request(() -> toGateway.accept(receipt));
            }
          };
      message(
          desk,
          arrival,
          done -> answer.accept(done ? Answer.DELIVERED : Answer.failed("no answer")));
    };
  }

  RegroupSignalling regroupSignallingOn(Loop desk) {
    return (notice, outcome) -> {
      Optional<Refusal> answer =
          Optional.of(Refusal.GROUP_REGROUPED).filter(no -> notice.create() && world.chance(0.1));
      message(
          desk, () -> {}, done -> outcome.accept(done ? answer : Optional.of(Refusal.UNREACHABLE)));
    };
  }

  RemoteSignalling remoteSignallingOn(Loop desk, Requests requests) {
    return new RemoteSignalling() {
      @Override
      public void respond(RemoteRequest request, boolean success, Consumer<Refusal> failed) {
        requests.keep(request, success ? "remote request: done" : "remote request: failed");
        message(desk, failed);
      }

      @Override
      public void report(LocationReport report, Consumer<Refusal> failed) {
        if (report.requestId() == null) {
          world.count("location: reported unasked");
        } else {
          requests.keep(List.of(report.requestId(), report.user()), "location: reported");
        }
        message(desk, failed);
      }
    };
  }
}
