package iwf.core.clients;

import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.core.directory.Permission;
import iwf.core.signalling.Refusal;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whether a client whose token names a user may be bound (TS 24.379 7.3.2, 7.3.3). */
public final class Authorisation {
  private Authorisation() {}

  /**
   * Null if it may. The checks come in the text's order.
   *
   * @param ofUser the user's present bindings
   * @param atOrigin everybody's bindings whose requests start from the same host
   */
  public static @Nullable Refusal check(
      Directory directory, Binding wanted, List<Binding> ofUser, Collection<Binding> atOrigin) {
    McpttId user = wanted.user();
    long others = ofUser.stream().filter(one -> !one.isOf(user, wanted.clientId())).count();
    boolean renewal = others < ofUser.size();
    if (!renewal && others >= directory.clients().orElseThrow().limitOf(user)) {
      return Refusal.TOO_MANY_AUTHORISATIONS;
    }
    if (wanted.access().behindGateway()
        && atOrigin.stream()
            .noneMatch(
                one -> !one.isOf(user, wanted.clientId()) && carries(directory, one, wanted))) {
      return Refusal.NO_GATEWAY_UE;
    }
    return directory.mayBeClient(user) ? null : Refusal.AUTHORISATION_FAILED;
  }

  /** Whether a client may have others behind it. */
  public static boolean isGateway(Directory directory, Binding client) {
    return !client.access().behindGateway() && directory.may(client.user(), Permission.GATEWAY_UE);
  }

  /** The text leaves open how to tell (5.6.1). We go by the host that their requests start from. */
  private static boolean carries(Directory directory, Binding gateway, Binding client) {
    return isGateway(directory, gateway)
        && gateway.access().origin().equals(client.access().origin());
  }
}
