package iwf.security;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The KMS certificates that we trust, and our identities' key sets, as files once held them. */
public final class KeyMaterial {
  public static final KeyMaterial NONE = new KeyMaterial(List.of(), "");
  static final SecureRandom RANDOM = new SecureRandom();
  private static final int MAX_FILES = 20_000;

  /** A key set, with the certificate of the KMS that issued it. */
  record Held(KmsCertificate kms, KeySet set) {
    byte[] uid() {
      return kms.uid(set.user, set.period);
    }

    boolean covers(Instant time) {
      return kms.period(time) == set.period && kms.isValidAt(time);
    }

    Instant end() {
      return Collections.min(List.of(kms.start(set.period + 1), kms.validTo()));
    }
  }

  private final List<Path> sources;
  private final String stamp;
  private final List<KmsCertificate> certificates = new ArrayList<>();
  private final Map<String, List<Held>> byIdentity = new TreeMap<>();

  private KeyMaterial(List<Path> sources, String stamp) {
    this.sources = List.copyOf(sources);
    this.stamp = stamp;
  }

  /**
   * Reads files, and the {@code .xml} files of folders.
   *
   * @throws KeyException for the first fault, naming its file
   */
  public static KeyMaterial read(List<Path> sources) throws KeyException {
    var material = new KeyMaterial(sources, stamp(sources));
    var xml = new KmsXml();
    for (Path file : files(sources)) {
      try {
        xml.read(SmallFile.text(file));
      } catch (IOException | KeyException e) {
        throw new KeyException(file + " " + e.getMessage());
      }
    }
    material.take(xml);
    return material;
  }

  static KeyMaterial of(KmsCertificate kms, List<KeySet> sets) {
    var material = new KeyMaterial(List.of(), "");
    material.certificates.add(kms);
    sets.forEach(set -> material.hold(kms, set));
    return material;
  }

  private void take(KmsXml xml) throws KeyException {
    Set<String> revoked = new HashSet<>();
    xml.revokedCertificates.forEach(kms -> revoked.add(kms.kpakHex()));
    xml.revokedKeySets.forEach(set -> revoked.add(set.kmsUri + set));
    List<KmsCertificate> known =
        Stream.concat(xml.certificates.stream(), xml.revokedCertificates.stream())
            .distinct()
            .collect(Collectors.toCollection(ArrayList::new));
    Set<KmsCertificate> proven = new HashSet<>();
    for (KeySet set : xml.keySets) {
      KmsCertificate kms = issuer(set, known, proven);
      if (!revoked.contains(kms.kpakHex()) && !revoked.contains(set.kmsUri + set)) {
        hold(kms, set);
      }
    }
    known.stream().filter(kms -> !revoked.contains(kms.kpakHex())).forEach(certificates::add);
  }

  /** A KMS's first key set shows which form of UID it uses. The rest are checked on use. */
  private static KmsCertificate issuer(
      KeySet set, List<KmsCertificate> known, Set<KmsCertificate> proven) throws KeyException {
    List<KmsCertificate> named =
        known.stream().filter(kms -> kms.uri().equals(set.kmsUri)).toList();
    if (named.isEmpty()) {
      throw new KeyException(set + " is from " + set.kmsUri + ", whose certificate is in no file");
    }
    if (named.size() == 1 && proven.contains(named.get(0))) {
      return named.get(0);
    }
    for (KmsCertificate kms : named) {
      for (KmsCertificate form : List.of(kms, kms.withTextualUids())) {
        if (signs(new Held(form, set))) {
          known.set(known.indexOf(kms), form);
          proven.add(form);
          return form;
        }
      }
    }
    throw mismatch(set);
  }

  private void hold(KmsCertificate kms, KeySet set) {
    byIdentity
        .computeIfAbsent(canonical(set.user), any -> new ArrayList<>())
        .add(new Held(kms, set));
  }

  private static boolean signs(Held held) {
    byte[] id = held.set.identifier(held.kms);
    return Eccsi.sign(new byte[0], held.set.signingKey, id, held.kms.kpak(), RANDOM) != null;
  }

  static KeyException mismatch(KeySet set) {
    return new KeyException(set + " does not match the certificate of " + set.kmsUri);
  }

  /** Proves the keys of this period and the next (RFC 6507 5.1.2, RFC 6508 6.1.2). It is slow. */
  public void verify(Instant now) throws KeyException {
    Optional<Held> wrong =
        all()
            .filter(one -> one.covers(now) || one.covers(now.plusSeconds(one.kms.length())))
            .toList()
            .parallelStream()
            .filter(
                one ->
                    !signs(one)
                        || !Sakke.isReceiverKey(
                            one.set.rsk, one.set.identifier(one.kms), one.kms.z()))
            .findFirst();
    if (wrong.isPresent()) {
      throw mismatch(wrong.get().set);
    }
  }

  /**
   * Opens a GMK that was sent to any of our identities, however long ago. It blocks for a pairing.
   *
   * @param text an I_MESSAGE in base64, as a file holds it
   */
  public SharedKey groupKey(String text) throws KeyException {
    SharedKey key = new Mikey(this).openForAnyone(Mikey.fromText(text));
    if (!key.is(SharedKey.Purpose.GMK)) {
      throw new KeyException("the MIKEY message carries a key that is not a GMK");
    }
    return key;
  }

  /** For any key period. */
  public boolean holds(String identity) {
    return byIdentity.containsKey(canonical(identity));
  }

  public Set<String> identities() {
    return Collections.unmodifiableSet(byIdentity.keySet());
  }

  /** When this identity will first be without keys: {@code now}, if it has none. */
  public Instant lastsUntil(String identity, Instant now) {
    Instant end = now;
    for (Optional<Held> held = held(identity, end);
        held.isPresent() && held.get().end().isAfter(end);
        held = held(identity, end)) {
      end = held.get().end();
    }
    return end;
  }

  Optional<Held> held(String identity, Instant time) {
    return of(identity).filter(one -> one.covers(time)).findFirst();
  }

  Stream<Held> of(String identity) {
    return byIdentity.getOrDefault(canonical(identity), List.of()).stream();
  }

  Stream<Held> all() {
    return byIdentity.values().stream().flatMap(List::stream);
  }

  Stream<KmsCertificate> certificates(Instant time) {
    return certificates.stream().filter(kms -> kms.isValidAt(time));
  }

  /** Those that list the user's domain; if none does, those that list no domain, and our own. */
  List<KmsCertificate> serving(String user, KmsCertificate ours, Instant time) {
    String domain = canonical(user).substring(user.lastIndexOf('@') + 1);
    Predicate<KmsCertificate> lists = kms -> kms.domains().contains(domain);
    return certificates(time)
        .filter(
            certificates.stream().anyMatch(lists)
                ? lists
                : kms -> kms.domains().isEmpty() || kms.equals(ours))
        .toList();
  }

  /** A URI's host is the same in any case. */
  static String canonical(String uri) {
    int host = uri.lastIndexOf('@') + 1;
    return uri.substring(0, host) + uri.substring(host).toLowerCase(Locale.ROOT);
  }

  List<Path> sources() {
    return sources;
  }

  String stamp() {
    return stamp;
  }

  /** Changes when a file comes, goes or is written. */
  static String stamp(List<Path> sources) throws KeyException {
    var stamp = new StringBuilder();
    for (Path file : files(sources)) {
      try {
        var facts = Files.readAttributes(file, BasicFileAttributes.class);
        stamp.append(file).append(facts.size()).append(facts.lastModifiedTime());
        stamp.append(Files.isReadable(file));
      } catch (IOException e) {
        // Reading it will name the cause.
        stamp.append(file);
      }
    }
    return stamp.toString();
  }

  private static List<Path> files(List<Path> sources) throws KeyException {
    List<Path> files = new ArrayList<>();
    for (Path source : sources) {
      if (!Files.isDirectory(source)) {
        files.add(source);
        continue;
      }
      try (Stream<Path> listed = Files.list(source)) {
        listed
            .filter(file -> file.getFileName().toString().matches("(?is)[^.].*\\.xml"))
            .limit(MAX_FILES + 1L)
            .sorted()
            .forEach(files::add);
      } catch (IOException | UncheckedIOException e) {
        throw new KeyException(source + " cannot be listed by this user");
      }
    }
    if (files.size() > MAX_FILES) {
      throw new KeyException("there are more than " + MAX_FILES + " files of key material");
    }
    return files;
  }
}
