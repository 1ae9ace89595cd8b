package iwf.security;

/** One identity's private keys for one key period (TS 33.180 D.3.3). */
final class KeySet {
  final String kmsUri;
  final String user;
  final long period;
  final byte[] rsk;
  final Eccsi.SigningKey signingKey;

  KeySet(String kmsUri, String user, long period, byte[] rsk, Eccsi.SigningKey signingKey) {
    this.kmsUri = kmsUri;
    this.user = user;
    this.period = period;
    this.rsk = rsk;
    this.signingKey = signingKey;
  }

  byte[] identifier(KmsCertificate kms) {
    return kms.identifier(kms.uid(user, period));
  }

  @Override
  public String toString() {
    return "the key set of " + user + " for period " + period;
  }
}
