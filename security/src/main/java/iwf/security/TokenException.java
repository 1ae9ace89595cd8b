package iwf.security;

/** Why an access token was refused. The message holds nothing of the token. */
public final class TokenException extends Exception {
  private static final long serialVersionUID = 1;

  public enum Fault {
    MALFORMED,
    /** It is unsigned, or signed with a secret, which a public key must never stand in for. */
    ALGORITHM,
    SIGNATURE,
    ISSUER,
    AUDIENCE,
    /** Its expiry is past or missing, or it is not valid yet. */
    EXPIRED,
    NO_USER
  }

  private final Fault fault;

  public TokenException(Fault fault, String cause) {
    super(cause, null, false, false);
    this.fault = fault;
  }

  public Fault fault() {
    return fault;
  }
}
