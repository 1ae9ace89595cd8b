package iwf.sip.mcptt;

import iwf.sip.stack.SipMessage;

/** One change that messages undergo between the procedures and the wire. */
interface Layer {
  Layer NONE = new Layer() {};

  default void write(SipMessage leaving) {}

  default void read(SipMessage arrived) throws Rejection {}
}
