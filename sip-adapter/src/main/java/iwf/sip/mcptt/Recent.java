package iwf.sip.mcptt;

import java.util.LinkedHashMap;
import java.util.Map;

/** A table that forgets what was used longest ago, to stay within its size. */
final class Recent<K, V> extends LinkedHashMap<K, V> {
  private static final long serialVersionUID = 1;

  private final int most;

  Recent(int most) {
    super(16, 0.75f, true);
    this.most = most;
  }

  @Override
  protected boolean removeEldestEntry(Map.Entry<K, V> eldest) {
    return super.size() > most;
  }
}
