package iwf.core.remote;

import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.core.directory.Permission;
import iwf.core.directory.Radio;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Switchboard;
import iwf.lmr.api.Abilities.Feature;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Which functional alias a user goes by on each group (TS 24.379 9A.4). The radio systems show it,
 * for a radio or for the unit id that stands for a phone. The settings bound the table, since they
 * name every group and every holder of an alias.
 */
final class AliasBindings {
  private record Seat(McpttId user, McpttId group) {}

  private final RemoteContext context;
  private final Directory directory;
  private final Errands errands;
  private final Map<Seat, McpttId> aliases = new HashMap<>();

  /** Users with a change under way. A second could undo the first's work. */
  private final Set<McpttId> changing = new HashSet<>();

  AliasBindings(RemoteContext context, Errands errands) {
    this.context = context;
    this.directory = context.directory();
    this.errands = errands;
  }

  void change(AliasBinding binding, Switchboard.Reply reply) {
    Refusal refusal = check(binding);
    if (refusal != null) {
      reply.refuse(refusal);
      return;
    }
    changing.add(binding.user());
    Map<McpttId, Boolean> outcomes = new LinkedHashMap<>();
    for (McpttId group : binding.groups()) {
      ask(
          binding,
          group,
          binding.bound(),
          success -> {
            outcomes.put(group, success);
            if (outcomes.size() == binding.groups().size()) {
              conclude(binding, outcomes, reply);
            }
          });
    }
  }

  private @Nullable Refusal check(AliasBinding binding) {
    McpttId user = binding.user();
    if (!directory.holdersOf(binding.alias()).contains(user)
        || !(binding.sender().equals(user)
            || directory.may(binding.sender(), Permission.SELECT_GROUP))) {
      return Refusal.MAY_NOT_BIND;
    }
    if (binding.groups().isEmpty()
        || binding.groups().stream().anyMatch(group -> directory.group(group).isEmpty())) {
      return Refusal.BINDING_UNCLEAR;
    }
    for (McpttId group : binding.groups()) {
      if (!aliases.getOrDefault(new Seat(user, group), binding.alias()).equals(binding.alias())) {
        return Refusal.BOUND_TO_OTHER_ALIAS;
      }
      if (unitsOn(group, user).isEmpty()) {
        return Refusal.RADIO_UNABLE;
      }
    }
    return changing.contains(user) || !errands.haveRoomFor(binding.groups().size())
        ? Refusal.NO_RESOURCES
        : null;
  }

  /** A refusal says that nothing changed, so what did change is put back. */
  private void conclude(
      AliasBinding binding, Map<McpttId, Boolean> outcomes, Switchboard.Reply reply) {
    boolean success = !outcomes.containsValue(false);
    outcomes.forEach(
        (group, done) -> {
          Seat seat = new Seat(binding.user(), group);
          if (success && binding.bound()) {
            aliases.put(seat, binding.alias());
          } else if (success) {
            aliases.remove(seat);
          } else if (done && aliases.containsKey(seat) != binding.bound()) {
            ask(binding, group, !binding.bound(), undone -> {});
          }
        });
    changing.remove(binding.user());
    String what = binding.bound() ? "bind-alias" : "unbind-alias";
    context.journal().asked(what, binding.sender(), binding.user(), success);
    if (success) {
      reply.accept();
    } else {
      reply.refuse(Refusal.NOBODY_AVAILABLE);
    }
  }

  private void ask(AliasBinding binding, McpttId group, boolean bound, Consumer<Boolean> done) {
    errands.run(
        unitsOn(group, binding.user()),
        (control, radio, outcome) ->
            control.bindAlias(
                radio.unit(),
                binding.alias().toString(),
                context.talkgroupOf(group, radio.system()).orElseThrow(),
                bound,
                outcome),
        done);
  }

  private List<Radio> unitsOn(McpttId group, McpttId user) {
    return context.unitsOf(user).stream()
        .filter(radio -> radio.system().abilities().has(Feature.ALIAS_BINDING))
        .filter(radio -> context.talkgroupOf(group, radio.system()).isPresent())
        .toList();
  }
}
