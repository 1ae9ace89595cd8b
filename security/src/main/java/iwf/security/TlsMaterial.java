package iwf.security;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;
import javax.net.ssl.X509KeyManager;

/** Our certificate, its key, and the issuers that we trust, as their files were at one moment. */
public final class TlsMaterial {
  /** The three PEM files. Any of them may be the same file. */
  public record Files(Path certificate, Path privateKey, Path trust) {
    /** Which of them. */
    public enum Part {
      CERTIFICATE,
      PRIVATE_KEY,
      TRUST
    }

    public Path of(Part part) {
      return switch (part) {
        case CERTIFICATE -> certificate;
        case PRIVATE_KEY -> privateKey;
        case TRUST -> trust;
      };
    }
  }

  /** The message completes "The file ...", and quotes nothing of it. */
  public static final class BadFileException extends Exception {
    private static final long serialVersionUID = 1;
    public final Files.Part part;

    BadFileException(Files.Part part, String is) {
      super(is);
      this.part = part;
    }
  }

  private interface Parser<T> {
    T parse(String text) throws IOException;
  }

  private final Files files;
  private final List<X509Certificate> chain;
  private final PrivateKey key;
  private final List<X509Certificate> trusted;
  private final X509ExtendedTrustManager issuers;

  private TlsMaterial(Files files) throws BadFileException {
    this.files = files;
    this.chain = read(Files.Part.CERTIFICATE, Pem::certificates);
    this.key = read(Files.Part.PRIVATE_KEY, Pem::privateKey);
    this.trusted = read(Files.Part.TRUST, Pem::certificates);
    this.issuers = trusting(trusted);
  }

  public static TlsMaterial read(Files files) throws BadFileException {
    TlsMaterial material = new TlsMaterial(files);
    material.checkKey();
    return material;
  }

  private <T> T read(Files.Part part, Parser<T> parser) throws BadFileException {
    try {
      return parser.parse(SmallFile.text(files.of(part)));
    } catch (IOException e) {
      throw new BadFileException(part, String.valueOf(e.getMessage()));
    }
  }

  /** Otherwise the first peer would be the one to find out. */
  private void checkKey() throws BadFileException {
    String algorithm =
        switch (key.getAlgorithm()) {
          case "RSA" -> "SHA256withRSA";
          case "EC" -> "SHA256withECDSA";
          default -> "EdDSA";
        };
    byte[] signed;
    try {
      Signature signer = Signature.getInstance(algorithm);
      signer.initSign(key);
      signer.update((byte) 0);
      signed = signer.sign();
    } catch (GeneralSecurityException e) {
      throw new BadFileException(
          Files.Part.PRIVATE_KEY, "holds a key of a size or curve that TLS cannot sign with");
    }
    if (!verifies(algorithm, signed)) {
      throw new BadFileException(
          Files.Part.PRIVATE_KEY, "is not the key of the first certificate in the chain");
    }
  }

  private boolean verifies(String algorithm, byte[] signed) {
    try {
      Signature verifier = Signature.getInstance(algorithm);
      verifier.initVerify(chain.get(0).getPublicKey());
      verifier.update((byte) 0);
      return verifier.verify(signed);
    } catch (GeneralSecurityException ofAnotherKind) {
      return false;
    }
  }

  private static X509ExtendedTrustManager trusting(List<X509Certificate> trusted) {
    try {
      KeyStore store = KeyStore.getInstance("PKCS12");
      store.load(null, null);
      for (X509Certificate one : trusted) {
        store.setCertificateEntry(Integer.toString(store.size()), one);
      }
      TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
      factory.init(store);
      return (X509ExtendedTrustManager) factory.getTrustManagers()[0];
    } catch (GeneralSecurityException | IOException e) {
      throw new IllegalStateException("every JDK has PKCS12 and PKIX", e);
    }
  }

  public Files files() {
    return files;
  }

  /** The names that peers can verify. */
  public Set<String> names() {
    return Certificates.namesIn(chain.get(0));
  }

  /** When the first certificate of our chain runs out. */
  public Instant expiry() {
    return chain.stream()
        .map(one -> one.getNotAfter().toInstant())
        .min(Comparator.naturalOrder())
        .orElseThrow();
  }

  /** Why peers would refuse our chain at this time. It completes "The certificate ...". */
  public Optional<String> lapse(Instant now) {
    return chain.stream().flatMap(one -> Certificates.lapse(one, now).stream()).findFirst();
  }

  boolean isSameAs(TlsMaterial other) {
    return chain.equals(other.chain)
        && trusted.equals(other.trusted)
        && Arrays.equals(key.getEncoded(), other.key.getEncoded());
  }

  public X509KeyManager ownKey() {
    return new OnlyKey(key, chain);
  }

  /** For a client of the server that presents this very certificate. */
  public SSLContext trustingOnlyItself() {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, new TrustManager[] {new OnlyCertificate(chain.get(0))}, null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JDK has TLS", e);
    }
  }

  X509ExtendedTrustManager issuers() {
    return issuers;
  }
}
