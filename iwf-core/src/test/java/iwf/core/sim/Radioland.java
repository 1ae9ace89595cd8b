package iwf.core.sim;

import iwf.core.alert.AlarmPort;
import iwf.core.alert.Answer;
import iwf.core.alert.Subject;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.directory.Radio;
import iwf.core.radio.Lender;
import iwf.core.radio.UnitCall;
import iwf.lmr.api.Alarm;
import iwf.lmr.api.Alarms;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Location;
import iwf.lmr.api.Outcome;
import iwf.lmr.api.RadioControl;
import iwf.lmr.api.Talker;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** The radio systems, as their adapters show them. */
final class Radioland {
  final Weather weather;
  final Map<String, Site> sites = new LinkedHashMap<>();
  final List<Handset> handsets = new ArrayList<>();
  private final World world;
  private final Emergencies emergencies;

  Radioland(World world, Weather weather, Town town, Emergencies emergencies) {
    this.world = world;
    this.weather = weather;
    this.emergencies = emergencies;
    town.systems.forEach(system -> sites.put(system.name(), new Site(system)));
    for (GroupProfile group : town.directory().groups()) {
      for (String system : group.talkgroups().keySet()) {
        Site site = sites.get(system);
        site.talkgroups.put(group.id(), new Airway(world, weather, site, group.id()));
      }
    }
  }

  void talk(Airway airway, int unit) {
    Talker talker = Talker.of(unit).withPreemption(world.chance(0.05));
    airway.talk(talker.withUrgency(Habits.urgency(world, 0.03)), Habits.talkMillis(world));
  }

  /** At the edges, nothing tells such a call from any other. */
  private static boolean isCallBack() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames.limit(8).anyMatch(frame -> frame.getClassName().contains("CallBacks")));
  }

  /** The gateway has gone, and its adapters with it. */
  void forgetGateway() {
    handsets.clear();
    sites.values().forEach(site -> site.talkgroups.values().forEach(airway -> airway.taps.clear()));
  }

  Lender lenderOn(Loop loop) {
    return new Lender() {
      @Override
      public Loan borrow(McpttId group, String system) {
        if (!group.equals(loop.group)) {
          world.count("radio: talkgroup borrowed");
        }
        return new Tap(loop, sites.get(system).talkgroups.get(group));
      }

      @Override
      public UnitCall call(int caller, Radio callee, CallTerms terms, UnitCall.Events events) {
        world.count(
            loop.group != null
                ? "radio: called into a group"
                : isCallBack() ? "call-back: radio rung" : "radio: called privately");
        Site site = sites.get(callee.system().name());
        Handset handset = new Handset(Radioland.this, loop, site, callee.user(), callee.unit());
        handset.ring(terms, events);
        return handset;
      }
    };
  }

  AlarmPort alarmsOn(Loop desk) {
    return new AlarmPort() {
      @Override
      public void changed(String system, Alarm alarm, Alarms.State state) {}

      @Override
      public void announce(String system, Alarm alarm, int recipient, Consumer<Answer> answer) {
        show(system, alarm, recipient, true, answer);
      }

      @Override
      public void withdraw(String system, Alarm alarm, int recipient, Consumer<Answer> answer) {
        show(system, alarm, recipient, false, answer);
      }

      private void show(
          String system, Alarm alarm, int recipient, boolean raised, Consumer<Answer> answer) {
        if (weather.mishap("fault: alarm unanswered")) {
          return;
        }
        boolean up = sites.get(system).isUp();
        if (up && recipient == Alarms.EVERY_UNIT) {
          McpttId group = Town.GROUPS.get(alarm.talkgroup() - 1);
          emergencies.shown(new Subject(group, McpttId.of(alarm.user())), system, raised);
        }
        Answer given = up ? Answer.DELIVERED : Answer.failed("the link is down");
        world.after(weather.delay(), () -> desk.post(() -> answer.accept(given)));
      }
    };
  }

  /** Every kind of request has the same fates: done, failed, both, or no word. */
  RadioControl controlOn(Loop desk, BiConsumer<Integer, Location> located) {
    return (RadioControl)
        Proxy.newProxyInstance(
            RadioControl.class.getClassLoader(),
            new Class<?>[] {RadioControl.class},
            (proxy, method, arguments) -> {
              Outcome outcome = (Outcome) arguments[arguments.length - 1];
              Runnable answer =
                  () -> {
                    if (method.getName().equals("locate")) {
                      located.accept((Integer) arguments[0], Habits.location(world));
                    }
                    outcome.done();
                  };
              while (!weather.mishap("fault: radio control unanswered")) {
                world.after(
                    world.between(1, 12_000),
                    () -> desk.post(world.chance(0.8) ? answer : outcome::failed));
                if (world.chance(0.9)) {
                  break;
                }
              }
              return null;
            });
  }
}
