package iwf.core.remote;

import iwf.core.signalling.Refusal;
import java.util.function.Consumer;

/** What the core sends to those who make remote requests. */
public interface RemoteSignalling {
  /** Tells the request's sender its outcome. {@code failed} is told if that does not arrive. */
  void respond(RemoteRequest request, boolean success, Consumer<Refusal> failed);

  void report(LocationReport report, Consumer<Refusal> failed);
}
