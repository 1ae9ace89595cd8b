package iwf.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.math.BigInteger;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;

/** A key management server for a site that has none. Whoever has its secret can be anyone. */
public final class LocalKms {
  public static final Duration USUAL_PERIOD = Duration.ofDays(28);
  private static final String SECRET_FILE = "kms.secret";
  private static final String CERTIFICATE_FILE = "certificate.xml";

  private final KmsCertificate certificate;
  private final BigInteger masterSecret;
  private final BigInteger ksak;

  private LocalKms(KmsCertificate certificate, BigInteger masterSecret, BigInteger ksak) {
    this.certificate = certificate;
    this.masterSecret = masterSecret;
    this.ksak = ksak;
  }

  /** With the usual key period, for users of any domain. */
  public static LocalKms create(String uri) {
    return create(uri, USUAL_PERIOD, Set.of());
  }

  public static LocalKms create(String uri, Duration period, Set<String> domains) {
    BigInteger masterSecret = Sakke.newMasterSecret(KeyMaterial.RANDOM);
    BigInteger ksak = Eccsi.newKsak(KeyMaterial.RANDOM);
    HexFormat hex = HexFormat.of();
    var certificate =
        new KmsCertificate(
            uri,
            period.toSeconds(),
            0,
            hex.formatHex(Sakke.publicKey(masterSecret)),
            hex.formatHex(Eccsi.kpak(ksak)),
            Set.copyOf(domains),
            Instant.MIN,
            Instant.MAX,
            false);
    return new LocalKms(certificate, masterSecret, ksak);
  }

  /** From where {@link #save} put it. */
  public static LocalKms read(Path folder) throws KeyException {
    Path file = folder.resolve(SECRET_FILE);
    try {
      String[] secrets = SmallFile.text(file).split("\\s+", -1);
      if (secrets.length != 2 || !String.join("", secrets).matches("\\p{XDigit}{2,320}")) {
        throw new KeyException("is damaged");
      }
      var masterSecret = new BigInteger(secrets[0], 16);
      var ksak = new BigInteger(secrets[1], 16);
      file = folder.resolve(CERTIFICATE_FILE);
      var xml = new KmsXml();
      xml.read(SmallFile.text(file));
      for (KmsCertificate kms : xml.certificates) {
        if (Arrays.equals(kms.z(), Sakke.publicKey(masterSecret))
            && Arrays.equals(kms.kpak(), Eccsi.kpak(ksak))) {
          return new LocalKms(kms, masterSecret, ksak);
        }
      }
      throw new KeyException("does not match " + SECRET_FILE);
    } catch (IllegalArgumentException outOfRange) {
      throw new KeyException(folder.resolve(SECRET_FILE) + " is damaged");
    } catch (IOException | KeyException e) {
      throw new KeyException(file + " " + e.getMessage());
    }
  }

  public List<Path> save(Path folder) throws IOException {
    Map<Path, String> files = new LinkedHashMap<>();
    files.put(
        folder.resolve(SECRET_FILE), masterSecret.toString(16) + "\n" + ksak.toString(16) + "\n");
    files.put(folder.resolve(CERTIFICATE_FILE), KmsXml.write(certificate));
    return SecretFiles.write(files);
  }

  /**
   * Writes key sets for this period and those after it, a file for each identity, and the
   * certificate unless the folder has it. The folder is then fit for the {@code keys} setting.
   */
  public List<Path> issue(Path folder, Instant from, int periods, String... identities)
      throws IOException {
    Map<Path, String> files = new LinkedHashMap<>();
    Path certified = folder.resolve(fileName(certificate.uri()) + ".xml");
    String text = KmsXml.write(certificate);
    if (!Files.isReadable(certified) || !SmallFile.text(certified).equals(text.strip())) {
      files.put(certified, text);
    }
    long first = certificate.period(from);
    for (String identity : identities) {
      String name = "%s.%d-%d.xml".formatted(fileName(identity), first, first + periods - 1);
      files.put(folder.resolve(name), KmsXml.write(certificate, keySets(identity, first, periods)));
    }
    return SecretFiles.write(files);
  }

  /** The same, with no files: for the period of {@code now}, and one on each side. */
  public KeyMaterial material(Instant now, String... identities) {
    return KeyMaterial.of(
        certificate,
        Arrays.stream(identities)
            .flatMap(one -> keySets(one, certificate.period(now) - 1, 3).stream())
            .toList());
  }

  /** What {@link KeyMaterial#groupKey} opens, with the key set of {@code to} for {@code now}. */
  public String wrap(SharedKey gmk, String to, Instant now) throws KeyException {
    String server = "gms@" + certificate.uri();
    var material = KeyMaterial.of(certificate, keySets(server, certificate.period(now), 1));
    return Base64.getEncoder().encodeToString(new Mikey(material).seal(gmk, server, to, now));
  }

  /** Writes {@code NAME.IDENTITY.mikey} for each identity. */
  public List<Path> wrap(SharedKey gmk, Path folder, String name, Instant now, String... identities)
      throws IOException, KeyException {
    Map<Path, String> files = new LinkedHashMap<>();
    for (String identity : identities) {
      files.put(
          folder.resolve(fileName(name) + "." + fileName(identity) + ".mikey"),
          wrap(gmk, identity, now) + "\n");
    }
    return SecretFiles.write(files);
  }

  /** A GMK that it wrapped earlier, to give to more identities. */
  public SharedKey unwrap(String text) throws KeyException {
    IMessage message = Mikey.fromText(text);
    String to = message.uri(IMessage.RESPONDER);
    if (to == null) {
      throw new KeyException("the MIKEY message hides its receiver");
    }
    return KeyMaterial.of(certificate, keySets(to, certificate.period(message.time), 1))
        .groupKey(text);
  }

  private List<KeySet> keySets(String user, long first, int count) {
    return LongStream.range(first, first + count)
        .mapToObj(
            period -> {
              byte[] uid = certificate.uid(user, period);
              return new KeySet(
                  certificate.uri(),
                  user,
                  period,
                  Sakke.receiverKey(masterSecret, uid),
                  Eccsi.issue(ksak, uid, KeyMaterial.RANDOM));
            })
        .toList();
  }

  /** Distinct for distinct names, and never a path or a hidden file. */
  private static String fileName(String name) {
    String escaped = URLEncoder.encode(name.replaceFirst("^sip:", ""), UTF_8);
    return escaped.replace("%40", "@").replace("*", "%2A").replaceFirst("^\\.", "%2E");
  }
}
