package iwf.core.clients;

import java.util.List;

/** Keeps bindings across a restart. Changes take effect in the order given. */
public interface BindingStore {
  /** As they were at start-up. */
  List<Binding> saved();

  /** Adds or replaces. The callback comes on any thread, whether or not the disk took it. */
  void save(Binding binding, Runnable done);

  void remove(Binding binding, Runnable done);
}
