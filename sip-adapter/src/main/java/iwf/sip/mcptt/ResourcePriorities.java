package iwf.sip.mcptt;

import iwf.lmr.api.Urgency;
import iwf.sip.stack.SipMessage;
import java.util.Optional;
import java.util.stream.Stream;

/** The Resource-Priority values (RFC 4412, RFC 8101) that an MCPTT system gives to each urgency. */
public record ResourcePriorities(String normal, String imminentPeril, String emergency) {
  public static final ResourcePriorities USUAL =
      new ResourcePriorities("mcpttp.0", "mcpttp.10", "mcpttp.15");

  static final String HEADER = "Resource-Priority";

  String of(Urgency urgency) {
    return switch (urgency) {
      case NORMAL -> normal;
      case IMMINENT_PERIL -> imminentPeril;
      case EMERGENCY -> emergency;
    };
  }

  /** The highest urgency whose value a message has. Other namespaces may stand beside ours. */
  Optional<Urgency> in(SipMessage message) {
    return Stream.of(Urgency.EMERGENCY, Urgency.IMMINENT_PERIL, Urgency.NORMAL)
        .filter(urgency -> message.lists(HEADER, of(urgency)))
        .findFirst();
  }
}
