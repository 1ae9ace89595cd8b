package iwf.security;

/** What may be protected on a link. Whatever is protected is also demanded of the far end. */
public enum Protection {
  /** TS 24.379 6.6.2. */
  XML_ENCRYPTION,
  /** TS 24.379 6.6.3. */
  XML_SIGNATURES,
  /** SRTP, under a GMK or a PCK. */
  SPEECH,
  /** SRTCP, under the link's key. */
  FLOOR;

  /** Whether it uses the link's own key: the SPK, or a client's CSK. */
  public boolean usesLinkKey() {
    return this != SPEECH;
  }
}
