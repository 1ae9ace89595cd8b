package iwf.lmr.dmr;

import iwf.lmr.dmr.wire.Dmrd;
import iwf.lmr.dmr.wire.TalkerAlias;
import java.util.Optional;

/** The way to the repeaters: through a master, or as theirs. */
interface Network {
  interface Listener {
    /** Returns the packet that the other repeaters are to get, if they are. */
    Optional<Dmrd> received(Dmrd packet);

    void received(TalkerAlias.Block block);

    /** The link has fallen. */
    void lost();
  }

  boolean isUp();

  void send(Dmrd packet);

  /** Takes leave, and closes the socket. */
  void close();
}
