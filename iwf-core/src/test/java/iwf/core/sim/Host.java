package iwf.core.sim;

import iwf.core.capacity.Allowance;
import iwf.core.controlling.ControlledGroup;
import iwf.core.controlling.TemporaryGroup;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.group.Formation;
import iwf.core.group.Group;
import iwf.core.journal.Journal;
import iwf.core.participating.ParticipatingGroup;
import iwf.core.radio.Lender;
import iwf.core.talk.GroupContext;
import iwf.lmr.api.Urgency;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** One group of the real core, on a loop of its own. */
final class Host {
  final Loop loop;
  final GroupContext context;
  final Lender lender;
  final Group group;

  /** Null for a group of the settings. */
  final TemporaryGroup temporary;

  private final Emergencies emergencies;
  private Urgency urgency = Urgency.NORMAL;

  /** The formation is null for a group of the settings. */
  Host(Gateway gateway, GroupProfile profile, Formation formation, Runnable gone) {
    Surroundings around = gateway.around;
    emergencies = around.emergencies();
    loop = gateway.loop(profile.name(), profile.id());
    lender = around.radios().lenderOn(loop);
    String kind =
        formation != null
            ? (formation.template() == null ? "ad hoc group" : "regroup")
            : profile.server() == null ? "controlled" : "participating";
    context =
        new GroupContext(
            profile,
            around.town().directory().copy(),
            loop.agenda,
            loop.world.random.split(),
            new GroupContext.Edges(
                around.mcptt().signallingOn(loop),
                gateway.portsOn(loop),
                gateway.deskFromAfar(),
                Journals.of(Journal.class, loop, kind, this::read),
                new Allowance(gateway.capacity, loop::post)));
    temporary = formation == null ? null : new TemporaryGroup(context, formation, lender, gone);
    if (temporary != null) {
      group = temporary.group();
    } else if (profile.server() == null) {
      group = new ControlledGroup(context, Map.of());
    } else {
      group = new ParticipatingGroup(context, around.town().habits, Map.of());
    }
    loop.members = profile.members().keySet();
    loop.carries.add(profile.id());
    for (String system : profile.talkgroups().keySet()) {
      Lender.Loan own = lender.borrow(profile.id(), system);
      own.begin(group.radios().add(system, system, own.port(), profile.id()), false);
    }
  }

  void post(Consumer<Group> event) {
    loop.post(() -> event.accept(group));
  }

  void form(Formation formation) {
    loop.post(
        () -> {
          loop.members = formation.members().stream().map(Member::id).collect(Collectors.toSet());
          loop.carries.addAll(formation.constituents());
          formation.borrowed().values().forEach(loop.carries::addAll);
          temporary.form(formation);
        });
  }

  void standFor(List<McpttId> others) {
    loop.post(
        () -> {
          loop.carries.addAll(others);
          ((ParticipatingGroup) group).standFor(others, lender);
        });
  }

  private void read(String entry, Object[] arguments) {
    switch (entry) {
      case "overridden" ->
          loop.voices.stream()
              .filter(voice -> voice instanceof Tap && voice.isCapturing() && voice.captured.aired)
              .forEach(voice -> voice.captured.mayOverlap = true);
      case "condition" -> {
        emergencies.conditionChanged(
            loop.group, urgency, (Urgency) arguments[0], (McpttId) arguments[1]);
        urgency = (Urgency) arguments[0];
      }
      default -> {}
    }
  }
}
