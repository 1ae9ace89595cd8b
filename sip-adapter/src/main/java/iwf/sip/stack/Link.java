package iwf.sip.stack;

/** A way to one far end: a TCP or TLS connection, or a UDP socket with a destination. */
interface Link {
  /** The listening address that our Via names. */
  Hop local();

  Hop remote();

  /** Never blocks. */
  void send(byte[] message);
}
