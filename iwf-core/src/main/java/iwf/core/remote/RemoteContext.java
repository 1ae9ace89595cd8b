package iwf.core.remote;

import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.core.directory.Radio;
import iwf.core.directory.RadioSystem;
import iwf.core.time.Agenda;
import iwf.core.whereabouts.Whereabouts;
import iwf.lmr.api.Abilities;
import iwf.lmr.api.RadioControl;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * What remote requests work with. Every answer comes later, on the agenda's loop.
 *
 * @param controls by the name of a radio system whose abilities have any radio control
 * @param journal told what became of each request to a radio
 */
public record RemoteContext(
    Directory directory,
    Agenda agenda,
    Whereabouts whereabouts,
    RemoteSignalling signalling,
    Function<String, RadioControl> controls,
    Journal journal,
    Consumer<String> drops) {

  /** A record of who made a radio do what. */
  public interface Journal {
    /** {@code what} is from a small set. */
    void asked(String what, McpttId sender, McpttId user, boolean success);
  }

  /** Those of a user's radios that can do a thing. */
  List<Radio> radiosWith(Abilities.Feature feature, McpttId user) {
    return directory.radiosOf(user).stream()
        .filter(radio -> radio.system().abilities().has(feature))
        .toList();
  }

  Optional<Integer> talkgroupOf(McpttId group, RadioSystem system) {
    return directory.group(group).map(profile -> profile.talkgroups().get(system.name()));
  }

  /** The unit id that is a user's own: a radio's, or the one that stands for a phone. */
  Optional<Radio> unitOf(McpttId user, RadioSystem system) {
    return unitsOf(user).stream().filter(radio -> radio.system().equals(system)).findFirst();
  }

  List<Radio> unitsOf(McpttId user) {
    return directory.isRadioSide(user)
        ? directory.radiosOf(user)
        : directory.user(user).stream()
            .flatMap(profile -> profile.units().entrySet().stream())
            .map(unit -> new Radio(user, directory.system(unit.getKey()), unit.getValue()))
            .toList();
  }
}
