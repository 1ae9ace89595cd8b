package iwf.lmr.svxlink;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Who the gateway is to the reflector. */
record Account(String callsign, String password) {
  private static final String HMAC = "HmacSHA1";

  byte[] answer(byte[] challenge) {
    try {
      Mac mac = Mac.getInstance(HMAC);
      mac.init(new SecretKeySpec(password.getBytes(UTF_8), HMAC));
      return mac.doFinal(challenge);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JDK has " + HMAC, e);
    }
  }

  @Override
  public String toString() {
    return callsign;
  }
}
