package iwf.server.calls;

import iwf.config.Gmks;
import iwf.core.directory.McpttId;
import iwf.core.regroup.Regroup;
import iwf.core.regroup.RegroupStore;
import iwf.core.regroup.RegroupStore.Row;
import iwf.core.signalling.Invitation;
import iwf.security.SharedKey;
import iwf.sip.mcptt.GroupKeys;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Each group's GMKs. A regroup uses those of its preconfigured group. Any thread may ask. */
public final class GroupKeyTable implements GroupKeys {
  private volatile Gmks gmks;

  /** The regroups in force, which the database bounds. */
  private final Map<McpttId, Regroup> regroups = new ConcurrentHashMap<>();

  public GroupKeyTable(Gmks gmks) {
    this.gmks = gmks;
  }

  /** Calls that are in progress keep their keys. */
  void revise(Gmks next) {
    gmks = next;
  }

  @Override
  public List<SharedKey> of(Invitation invitation) {
    Regroup regroup = regroups.get(invitation.group());
    if (regroup != null) {
      return regroup.template() == null
          ? List.of()
          : gmks.byGroup().getOrDefault(regroup.template(), List.of());
    }
    // Whoever joins an ad hoc group's call need not say that it is one.
    return gmks.byGroup()
        .getOrDefault(
            invitation.group(), invitation.constituent() == null ? gmks.adHoc() : List.of());
  }

  /** Learns of regroups from their store, which has each before its first call. */
  RegroupStore following(RegroupStore store) {
    store.saved().forEach(this::note);
    return new RegroupStore() {
      @Override
      public List<Row> saved() {
        return store.saved();
      }

      @Override
      public void save(Row row, Consumer<Boolean> done) {
        note(row);
        store.save(row, done);
      }
    };
  }

  private void note(RegroupStore.Row row) {
    if (row.inForce()) {
      regroups.put(row.regroup().id(), row.regroup());
    } else {
      regroups.remove(row.regroup().id());
    }
  }
}
