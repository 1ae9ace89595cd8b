package iwf.security;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.pkcs.RSAPrivateKey;
import org.bouncycastle.asn1.sec.ECPrivateKey;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.bouncycastle.util.io.pem.PemObject;
import org.bouncycastle.util.io.pem.PemReader;

/**
 * Certificates and private keys as text (RFC 7468). Each exception's message completes "The file
 * ...". None has a cause, since a parser's words could quote a key.
 */
final class Pem {
  private static final Map<ASN1ObjectIdentifier, String> KEY_TYPES =
      Map.of(
          PKCSObjectIdentifiers.rsaEncryption,
          "RSA",
          X9ObjectIdentifiers.id_ecPublicKey,
          "EC",
          new ASN1ObjectIdentifier("1.3.101.112"), // Ed25519, RFC 8410 3.
          "EdDSA");

  private Pem() {}

  /** At least one, in the file's order. */
  static List<X509Certificate> certificates(String text) throws IOException {
    List<X509Certificate> found = new ArrayList<>();
    for (PemObject block : blocks(text)) {
      try {
        if (block.getType().equals("CERTIFICATE")) {
          var octets = new ByteArrayInputStream(block.getContent());
          found.add(
              (X509Certificate)
                  CertificateFactory.getInstance("X.509").generateCertificate(octets));
        }
      } catch (CertificateException e) {
        throw new IOException("has a damaged certificate, number " + (found.size() + 1));
      }
    }
    if (found.isEmpty()) {
      throw new IOException("holds no certificate in PEM");
    }
    return List.copyOf(found);
  }

  /** In PKCS #8, or in OpenSSL's older forms. */
  static PrivateKey privateKey(String text) throws IOException {
    List<PemObject> keys =
        blocks(text).stream().filter(block -> block.getType().endsWith("PRIVATE KEY")).toList();
    if (keys.size() != 1) {
      throw new IOException(
          keys.isEmpty() ? "holds no private key in PEM" : "holds more than one private key");
    }
    PemObject key = keys.get(0);
    if (key.getType().startsWith("ENCRYPTED") || !key.getHeaders().isEmpty()) {
      throw new IOException("holds a key that is locked with a pass phrase");
    }
    try {
      PrivateKeyInfo info = asPkcs8(key);
      String type = KEY_TYPES.getOrDefault(info.getPrivateKeyAlgorithm().getAlgorithm(), "other");
      return KeyFactory.getInstance(type)
          .generatePrivate(new PKCS8EncodedKeySpec(info.getEncoded()));
    } catch (GeneralSecurityException | IOException | RuntimeException e) {
      throw new IOException("holds a key that is damaged, or is not RSA, ECDSA or Ed25519");
    }
  }

  private static PrivateKeyInfo asPkcs8(PemObject key) throws IOException {
    return switch (key.getType()) {
      case "RSA PRIVATE KEY" ->
          new PrivateKeyInfo(
              new AlgorithmIdentifier(PKCSObjectIdentifiers.rsaEncryption, DERNull.INSTANCE),
              RSAPrivateKey.getInstance(key.getContent()));
      case "EC PRIVATE KEY" -> {
        ECPrivateKey ec = ECPrivateKey.getInstance(key.getContent());
        yield new PrivateKeyInfo(
            new AlgorithmIdentifier(X9ObjectIdentifiers.id_ecPublicKey, ec.getParametersObject()),
            ec);
      }
      default -> PrivateKeyInfo.getInstance(key.getContent());
    };
  }

  private static List<PemObject> blocks(String text) throws IOException {
    List<PemObject> blocks = new ArrayList<>();
    try (PemReader reader = new PemReader(new StringReader(text))) {
      for (PemObject one = reader.readPemObject(); one != null; one = reader.readPemObject()) {
        blocks.add(one);
      }
    } catch (IOException | RuntimeException e) {
      throw new IOException("is cut short or damaged");
    }
    String lastLine = text.substring(text.lastIndexOf('\n') + 1);
    if (lastLine.startsWith("-") && !lastLine.startsWith("-----END")) {
      throw new IOException("is cut short or damaged");
    }
    return blocks;
  }
}
