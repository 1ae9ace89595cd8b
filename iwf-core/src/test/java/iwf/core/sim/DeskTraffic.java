package iwf.core.sim;

import iwf.core.alert.Alert;
import iwf.core.alert.AlertMessage;
import iwf.core.alert.News;
import iwf.core.alert.Particulars;
import iwf.core.alert.Subject;
import iwf.core.directory.McpttId;
import iwf.core.regroup.Regroup;
import iwf.core.regroup.RegroupSwitchboard;
import iwf.core.remote.AliasBinding;
import iwf.core.remote.RemoteRequest;
import iwf.core.remote.Reporting;
import iwf.core.signalling.Indicators;
import iwf.lmr.api.Abilities.Feature;
import iwf.lmr.api.Alarm;
import iwf.lmr.api.Talker;
import java.time.Duration;
import java.util.List;

/** Alerts, regroups and requests to radios. */
final class DeskTraffic extends Traffic {
  private static final List<String> CRITERIA = List.of("medic", "group:north", "within:500m");

  DeskTraffic(Simulation simulation) {
    super(simulation);
  }

  @Override
  List<Deed> deeds() {
    return List.of(
        new Deed(5, () -> radioAlarms(true)),
        new Deed(4, () -> radioAlarms(false)),
        new Deed(4, this::phoneAlerts),
        new Deed(2, this::phoneAlertsAdHoc),
        new Deed(2, this::serverTells),
        new Deed(8, () -> withAny(around.disk().alerts.values().stream(), this::phoneCancels)),
        new Deed(5, () -> regroup(true, world.any(Town.REGROUPS))),
        new Deed(3, () -> regroup(false, world.any(Town.REGROUPS))),
        new Deed(2, this::remoteRequest),
        new Deed(1, this::locate),
        new Deed(1, () -> track(world.chance(0.3))),
        new Deed(1, this::bindAlias),
        new Deed(2, this::radioMoves));
  }

  /** The dispatcher and the operator end all that only a person can. */
  void standDown() {
    Gateway gateway = gateway();
    McpttId operator = around.town().directory().operator();
    around
        .disk()
        .alerts
        .keySet()
        .forEach(alert -> gateway.deskFromAfar().cancel(alert.target(), alert.user(), operator));
    gateway.hosts.all().forEach(host -> host.post(group -> group.cancelUrgency(operator)));
    Town.REGROUPS.forEach(id -> regroup(false, id));
    track(false);
  }

  private void radioAlarms(boolean raises) {
    Site site = around.radios().sites.get("trunk");
    McpttId group = group();
    boolean adHoc = !site.talkgroups.containsKey(group) || world.chance(0.1);
    if (!site.has(Feature.ALARMS) || !site.isUp() || (adHoc && world.chance(0.5))) {
      return;
    }
    int unit = unitOn(site);
    McpttId user = around.town().directory().identityOf(site.system, Talker.of(unit));
    Alarm alarm =
        (adHoc
                ? Alarm.adHoc(world.any(CRITERIA), unit)
                : Alarm.on(Town.GROUPS.indexOf(group) + 1, unit))
            .withLocation(Habits.location(world));
    Gateway gateway = gateway();
    Runnable event =
        () -> {
          world.note(user, raises ? "raises" : "cancels", alarm);
          if (raises) {
            Runnable acknowledged =
                adHoc
                    ? around.emergencies().raisingAdHoc(user)
                    : around.emergencies().raising(new Subject(group, user), site.name());
            gateway.desk.raised(
                site.name(),
                alarm,
                gateway.requests.reply(
                    adHoc ? "radio's ad hoc alarm" : "radio's alarm", acknowledged));
          } else {
            around.emergencies().cancelling(user);
            gateway.desk.cancelled(
                site.name(), alarm, unit, gateway.requests.reply("radio's cancellation"));
          }
        };
    do {
      world.after(around.weather().delay(), () -> gateway.deskLoop.post(event));
    } while (around.weather().mishap("fault: alarm repeated"));
  }

  private void phoneAlerts() {
    McpttId group = group();
    McpttId user = world.any(Town.PHONES.subList(0, 4));
    News news =
        News.raising(
            user,
            world.chance(0.5) ? Habits.location(world) : null,
            Particulars.of(Particulars.Scope.GROUP));
    toDesk(
        gateway -> {
          world.note(user, "alerts", group);
          Runnable acknowledged = around.emergencies().raising(new Subject(group, user), null);
          gateway.desk.received(
              about(group, news), gateway.requests.reply("phone's alert", acknowledged));
        });
  }

  private void phoneAlertsAdHoc() {
    News news =
        News.raising(
            world.any(Town.PHONES),
            Habits.location(world),
            Particulars.adHoc(world.any(CRITERIA), ""));
    toDesk(
        gateway ->
            gateway.desk.received(
                new AlertMessage.Request(null, news, null),
                gateway.requests.reply(
                    "phone's ad hoc alert", around.emergencies().raisingAdHoc(news.sender()))));
  }

  /**
   * The server's own news by MESSAGE: of a group's condition, or of an ad hoc alert for a radio.
   */
  private void serverTells() {
    McpttId user = world.any(Town.PHONES.subList(0, 4));
    boolean holds = world.chance(0.6);
    AlertMessage message =
        world.chance(0.5)
            ? new AlertMessage.Notification(
                Town.GATEWAY,
                world.any(Town.GROUPS.subList(2, 4)),
                new News(
                    user,
                    Indicators.stating(Habits.urgency(world, 1), holds),
                    Particulars.of(Particulars.Scope.GROUP)))
            : new AlertMessage.Notification(
                world.any(Town.RADIOS),
                Town.id("adhoc-" + user.user() + "@county"),
                new News(user, Indicators.NONE.withAlert(holds), Particulars.adHoc("medic", "")));
    toDesk(
        gateway -> {
          if (!holds) {
            around.emergencies().cancelling(user);
          }
          gateway.desk.received(message, gateway.requests.reply("server's news"));
        });
  }

  private void phoneCancels(Alert alert) {
    McpttId by = Town.isRadio(alert.user()) || world.chance(0.5) ? Town.DISPATCH : alert.user();
    News plain = News.cancelling(alert.user(), by, alert.particulars());
    News news = world.chance(0.3) ? plain.with(plain.indicators().withEmergency(false)) : plain;
    toDesk(
        gateway -> {
          world.note(by, "cancels", alert.subject());
          around.emergencies().cancelling(alert.user());
          if (Town.GROUPS.contains(alert.target())
              && !alert.target().domain().equals(Town.DOMAIN)) {
            // The server has ended it on its own side.
            around.emergencies().received(new AlertMessage.Request(alert.target(), news, null));
          }
          gateway.desk.received(
              about(alert.target(), news), gateway.requests.reply("phone's cancellation"));
        });
  }

  /** To us as the controlling function, or from the server as that. */
  private static AlertMessage about(McpttId group, News news) {
    return group.domain().equals(Town.DOMAIN)
        ? new AlertMessage.Request(group, news, null)
        : new AlertMessage.Notification(Town.GATEWAY, group, news);
  }

  private void regroup(boolean create, McpttId id) {
    boolean ofUsers = id.domain().equals(Town.DOMAIN) && world.chance(0.3);
    Regroup regroup =
        new Regroup(
            id,
            Town.TEMPLATE,
            ofUsers ? List.of() : world.some(Town.GROUPS),
            ofUsers ? world.some(Town.USERS) : List.of());
    toDesk(
        gateway -> {
          world.note(Town.DISPATCH, create ? "regroups" : "removes", regroup);
          gateway.regroups.requested(
              new RegroupSwitchboard.Request(create, regroup, Town.SERVER, Town.DISPATCH, null),
              gateway.requests.reply(create ? "regroup request" : "regroup removal"));
        });
  }

  private void remoteRequest() {
    RemoteRequest.Kind kind = world.any(List.of(RemoteRequest.Kind.values()));
    RemoteRequest request =
        new RemoteRequest(
            kind,
            world.any(Town.PHONES),
            world.any(Town.USERS),
            kind == RemoteRequest.Kind.CALL_USER ? Town.DISPATCH : group(),
            true);
    toDesk(
        gateway ->
            gateway.remote.requested(
                request,
                gateway.requests.reply("remote request", () -> gateway.requests.promise(request))));
    if (!Town.isRadio(request.recipient())) {
      world.after(
          World.SECOND,
          () ->
              toDesk(
                  gateway ->
                      gateway.remote.responded(
                          kind,
                          request.recipient(),
                          request.sender(),
                          gateway.requests.reply("remote response"))));
    }
  }

  private void locate() {
    List<McpttId> users = world.some(Town.RADIOS);
    String id = "request-" + world.now();
    toDesk(
        gateway ->
            gateway.remote.locate(
                Town.DISPATCH,
                users,
                id,
                gateway.requests.reply(
                    "location",
                    () -> users.forEach(user -> gateway.requests.promise(List.of(id, user))))));
  }

  private void track(boolean on) {
    Reporting reporting =
        new Reporting(
            false,
            Duration.ofSeconds(10),
            on ? new Reporting.Trigger("period", 120) : null,
            on ? new Reporting.Trigger("distance", 200) : null);
    toDesk(
        gateway ->
            gateway.remote.configure(
                Town.DISPATCH, Town.RADIOS, reporting, gateway.requests.reply("location reports")));
  }

  private void bindAlias() {
    AliasBinding binding =
        new AliasBinding(
            Town.DISPATCH,
            world.any(Town.RADIOS),
            Town.ALIAS,
            world.some(Town.GROUPS),
            world.chance(0.5));
    toDesk(gateway -> gateway.remote.bind(binding, gateway.requests.reply("alias binding")));
  }

  private void radioMoves() {
    Gateway gateway = gateway();
    gateway.deskLoop.post(
        () -> gateway.remote.located("trunk", world.between(1, 3), Habits.location(world)));
  }
}
