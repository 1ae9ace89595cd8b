package iwf.core.sim;

import iwf.core.floor.FloorMessage;
import iwf.core.floor.FloorPacket;

/** The floor control and the speech of a leg's far end. It shares no code with the core's. */
interface FarEnd {
  /** The dialog is up. Its set-up may have been a request for the floor. */
  void begin(boolean floorAsked);

  /** Somebody there presses the button. */
  void talk();

  /** Whether such a message is worth carrying to it. */
  boolean heeds(FloorMessage message);

  void receive(FloorPacket packet);
}
