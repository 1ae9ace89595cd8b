package iwf.server.history;

import iwf.core.directory.McpttId;
import iwf.server.history.CallRecord.Kind;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a private call's {@link Tracer} by its parties, on the private calls' loop. Forwarding and
 * aliases change the callee, so a caller's latest call stands in where none has that callee.
 */
public final class PrivateTracers {
  /** Only calls that are being set up or transferred are looked for, so the least recent can go. */
  private static final int MAX_KEPT = 8192;

  private record Ends(McpttId caller, @Nullable McpttId callee) {}

  private final Records records;
  private final Map<Ends, Tracer> latest =
      new LinkedHashMap<>() {
        @Override
        protected boolean removeEldestEntry(Map.Entry<Ends, Tracer> eldest) {
          return super.size() > MAX_KEPT;
        }
      };

  PrivateTracers(Records records) {
    this.records = records;
  }

  public Tracer attempted(McpttId caller, @Nullable McpttId callee) {
    Tracer tracer = new Tracer(records, Kind.PRIVATE, callee);
    tracer.open(caller);
    keep(tracer, new Ends(caller, callee), new Ends(caller, null));
    return tracer;
  }

  public Tracer of(McpttId caller, @Nullable McpttId callee) {
    Tracer found = find(new Ends(caller, callee), new Ends(caller, null));
    return found == null ? attempted(caller, callee) : found;
  }

  /** Either may have called. A transfer will dial in the name of {@code user}. */
  public Tracer between(McpttId user, McpttId other) {
    Tracer found =
        Stream.of(new Ends(user, other), new Ends(other, user))
            .map(ends -> find(ends))
            .filter(Objects::nonNull)
            .max(Comparator.comparing(one -> String.valueOf(one.callId())))
            .orElseGet(() -> of(other, user));
    keep(found, new Ends(user, null));
    return found;
  }

  private @Nullable Tracer find(Ends... keys) {
    return Stream.of(keys)
        .map(latest::get)
        .filter(one -> one != null && !one.hasEnded())
        .findFirst()
        .orElse(null);
  }

  private void keep(Tracer tracer, Ends... keys) {
    for (Ends key : keys) {
      latest.remove(key);
      latest.put(key, tracer);
    }
  }
}
