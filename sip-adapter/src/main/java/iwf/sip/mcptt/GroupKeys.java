package iwf.sip.mcptt;

import iwf.core.signalling.Invitation;
import iwf.security.SharedKey;
import java.util.List;

/** The GMKs of group calls. Any thread may ask. */
public interface GroupKeys {
  GroupKeys NONE = invitation -> List.of();

  /** Those that this call's speech may be under, the one to send with first. */
  List<SharedKey> of(Invitation invitation);
}
