package iwf.schemas;

import java.nio.ByteBuffer;
import java.util.Base64;
import javax.crypto.SecretKey;
import javax.crypto.spec.SecretKeySpec;

/** A key derived for XML (TS 33.180 F.1.4), and the name of the CSK or SPK that it came from. */
public final class XmlKey {
  final String name;
  final SecretKey secret;

  public XmlKey(int id, byte[] octets) {
    this.name =
        Base64.getEncoder().encodeToString(ByteBuffer.allocate(Integer.BYTES).putInt(id).array());
    this.secret = new SecretKeySpec(octets, "AES");
  }
}
