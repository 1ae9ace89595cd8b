package iwf.security;

import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertPathValidatorException.BasicReason;
import java.security.cert.CertificateException;
import java.security.cert.PKIXReason;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509ExtendedTrustManager;
import org.jspecify.annotations.Nullable;

/** The TLS of one connection: its engine, and the judgement of the far end's certificate. */
public final class TlsHandshake {
  private static final String[] PROTOCOLS = {"TLSv1.3", "TLSv1.2"};

  /** Forward secrecy and authenticated encryption (RFC 9325 4.2). */
  private static final String SUITES = "TLS_((EC)?DHE_(RSA|ECDSA)_WITH_)?(AES_..._GCM|CHACHA20).*";

  /** RFC 6066 3 allows no IP address. */
  private static final String HOST_NAME =
      "([a-z0-9]([a-z0-9-]*[a-z0-9])?\\.)*[a-z]([a-z0-9-]*[a-z0-9])?";

  /** Why a connection failed: a label from a small set, and words for the operator. */
  public record Fault(String reason, String explanation) {}

  private final TlsMaterial material;
  private final Set<String> expected;
  private final Instant now;
  private final SSLEngine engine;
  private @Nullable Fault fault;
  private boolean judged;

  /** The far end's certificate must have one of the {@code expected} names. */
  TlsHandshake(TlsMaterial material, boolean connecting, Set<String> expected, Instant now) {
    this.material = material;
    this.expected = new TreeSet<>(expected);
    this.now = now;
    this.engine = context(material.ownKey(), new Judge()).createSSLEngine();
    engine.setUseClientMode(connecting);
    SSLParameters parameters = engine.getSSLParameters();
    parameters.setProtocols(PROTOCOLS);
    parameters.setCipherSuites(
        Stream.of(parameters.getCipherSuites())
            .filter(suite -> suite.matches(SUITES))
            .toArray(String[]::new));
    parameters.setNeedClientAuth(true);
    if (connecting && expected.size() == 1 && expected.iterator().next().matches(HOST_NAME)) {
      parameters.setServerNames(List.of(new SNIHostName(expected.iterator().next())));
    }
    engine.setSSLParameters(parameters);
  }

  private static SSLContext context(KeyManager ours, TrustManager judge) {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(new KeyManager[] {ours}, new TrustManager[] {judge}, null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JDK has TLS", e);
    }
  }

  public SSLEngine engine() {
    return engine;
  }

  /**
   * The names in the far end's certificate. Ask once the engine has finished, and before anything
   * is sent or read: a session that was resumed has not been judged until then.
   */
  public Set<String> verifiedNames() throws CertificateException, SSLPeerUnverifiedException {
    X509Certificate[] chain =
        Stream.of(engine.getSession().getPeerCertificates()).toArray(X509Certificate[]::new);
    if (!judged) {
      // Only a client can ask to resume: our context, which would hold a server's ticket, is new.
      judge(chain, () -> material.issuers().checkClientTrusted(chain, "UNKNOWN"));
    }
    return Certificates.namesIn(chain[0]);
  }

  /** Explains what the engine threw. The JDK tells its causes apart only by their words. */
  public Fault explain(Throwable thrown) {
    String words = String.valueOf(thrown.getMessage());
    if (fault != null) {
      return fault;
    } else if (words.matches("(?i).*empty (\\w+ )?cert.*")) {
      return new Fault("no_certificate", "it showed no certificate");
    } else if (words.matches(".*Received fatal alert: .*(certificate|unknown_ca).*")) {
      return new Fault("refused_by_peer", "it refused our certificate (" + words + ")");
    }
    return new Fault("handshake", words);
  }

  private interface PathCheck {
    void run() throws CertificateException;
  }

  private void judge(X509Certificate[] chain, PathCheck path) throws CertificateException {
    X509Certificate own = chain[0];
    // The JDK takes a certificate that is itself in the trust file without a look at its dates.
    Optional<String> lapse = Certificates.lapse(own, now);
    if (lapse.isPresent()) {
      throw refuse("expired", "its certificate " + lapse.get());
    }
    try {
      path.run();
    } catch (CertificateException e) {
      throw refusePath(chain, e);
    }
    Set<String> names = Certificates.namesIn(own);
    if (Collections.disjoint(names, expected)) {
      throw refuse(
          "wrong_name",
          "its certificate is for %s, not for %s. If that is the peer, set its tls_name"
              .formatted(names, String.join(" or ", expected)));
    }
    judged = true;
  }

  private CertificateException refusePath(X509Certificate[] chain, CertificateException why) {
    var reason =
        why.getCause() instanceof CertPathValidatorException invalid ? invalid.getReason() : null;
    if (reason == BasicReason.EXPIRED || reason == BasicReason.NOT_YET_VALID) {
      return refuse("expired", "an issuer's certificate in its chain is out of date");
    } else if (reason == PKIXReason.NO_TRUST_ANCHOR
        || why.getCause() instanceof CertPathBuilderException) {
      return refuse(
          "unknown_issuer",
          "its certificate comes from %s, which leads to no issuer in %s"
              .formatted(
                  chain[chain.length - 1].getIssuerX500Principal(), material.files().trust()));
    }
    return refuse("bad_certificate", "its certificate cannot be used: " + why.getMessage());
  }

  private CertificateException refuse(String reason, String explanation) {
    fault = new Fault(reason, explanation);
    return new CertificateException(explanation);
  }

  /** Inside the handshake, so that the far end gets an alert. */
  private final class Judge extends X509ExtendedTrustManager {
    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type, SSLEngine asking)
        throws CertificateException {
      judge(chain, () -> material.issuers().checkClientTrusted(chain, type, asking));
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type, SSLEngine asking)
        throws CertificateException {
      judge(chain, () -> material.issuers().checkServerTrusted(chain, type, asking));
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type, Socket socket)
        throws CertificateException {
      checkClientTrusted(chain, type);
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type, Socket socket)
        throws CertificateException {
      checkServerTrusted(chain, type);
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type)
        throws CertificateException {
      checkClientTrusted(chain, type, engine);
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type)
        throws CertificateException {
      checkServerTrusted(chain, type, engine);
    }

    /** None is named, so that a peer with the wrong issuer shows it rather than nothing. */
    @Override
    public X509Certificate[] getAcceptedIssuers() {
      return new X509Certificate[0];
    }
  }
}
