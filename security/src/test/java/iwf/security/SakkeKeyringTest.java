package iwf.security;

import static iwf.security.SharedKey.Purpose.CSK;
import static iwf.security.SharedKey.Purpose.GMK;
import static iwf.security.SharedKey.Purpose.PCK;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SakkeKeyringTest {
  private static final String ALICE = "sip:alice@a.example";
  private static final String BOB = "sip:bob@b.example";
  private static final Instant NOW = Instant.parse("2030-01-10T12:00:00Z");
  private static final LocalKms KMS = LocalKms.create("kms.example", Duration.ofDays(1), Set.of());
  private static final KeyMaterial BOTH = KMS.material(NOW, ALICE, BOB);
  private static final SharedKey KEY = SharedKey.random(PCK);
  private static final byte[] TO_BOB = seal(BOTH, KEY, ALICE, BOB, NOW);

  private final List<String> dropped = new CopyOnWriteArrayList<>();
  private final List<SakkeKeyring> opened = new ArrayList<>();

  @AfterEach
  void close() {
    opened.forEach(SakkeKeyring::close);
  }

  @ParameterizedTest
  @EnumSource(names = {"PCK", "CSK", "GMK"})
  void carriesAKeyWithItsIdAndRand(SharedKey.Purpose purpose) throws KeyException {
    SharedKey key = SharedKey.random(purpose);
    Keyring keyring = keyring(BOTH, NOW);
    byte[] message = await(keyring.send(key, ALICE, BOB));

    assertEquals(purpose == GMK ? Kdf.gukId(key, BOB) : key.id(), IMessage.parse(message).csbId);
    assertEquals(new Keyring.Received(key, ALICE), await(keyring.receive(message, null, BOB)));
  }

  @Test
  void acceptsAMessageOnceAndWhileItIsFresh() {
    Keyring keyring = keyring(BOTH, NOW.plusSeconds(300));
    assertEquals(KEY, await(keyring.receive(TO_BOB, ALICE, BOB)).key());
    refused("received before", keyring.receive(TO_BOB, ALICE, BOB));
    refused("301 s from ours", keyring(BOTH, NOW.plusSeconds(301)).receive(TO_BOB, ALICE, BOB));
    refused("301 s from ours", keyring(BOTH, NOW.minusSeconds(301)).receive(TO_BOB, ALICE, BOB));
    assertEquals(List.of("mikey-replayed", "mikey-stale", "mikey-stale"), dropped);
  }

  @Test
  void takesAPckFromAnyOfItsSendersButNotFromBeforeItsStart() {
    List<String> from = List.of(BOB, ALICE);
    List<String> to = List.of(ALICE, BOB);
    assertEquals(
        new Keyring.Received(KEY, ALICE), await(keyring(BOTH, NOW).receivePck(TO_BOB, from, to)));
    refused(
        "before this gateway started",
        keyring(BOTH, NOW.plusSeconds(1)).receivePck(TO_BOB, from, to));
    assertEquals(List.of("mikey-stale"), dropped);
  }

  @Test
  void refusesTheWrongParties() {
    Keyring keyring = keyring(BOTH, NOW);
    refused("from someone else", keyring.receive(TO_BOB, BOB, BOB));
    refused("for someone else", keyring.receive(TO_BOB, ALICE, ALICE));
    refused("no key set of sip:eve@b.example", keyring.receive(TO_BOB, ALICE, "sip:eve@b.example"));
    refused("no key set of sip:eve@b.example", keyring.send(KEY, "sip:eve@b.example", BOB));
    var impostor =
        LocalKms.create("kms.example", Duration.ofDays(1), Set.of()).material(NOW, ALICE);
    refused("signature", keyring.receive(seal(impostor, KEY, ALICE, BOB, NOW), ALICE, BOB));
  }

  @Test
  void refusesEveryChangedOctetAndEveryOtherLength() {
    var mikey = new Mikey(BOTH);
    for (int i = 0; i < TO_BOB.length; i++) {
      byte[] changed = TO_BOB.clone();
      changed[i] ^= (byte) (1 << i % 8);
      assertThrows(KeyException.class, () -> mikey.open(IMessage.parse(changed), ALICE, BOB));
      byte[] cut = Arrays.copyOf(TO_BOB, i);
      assertThrows(KeyException.class, () -> IMessage.parse(cut));
    }
    assertThrows(
        KeyException.class, () -> IMessage.parse(Arrays.copyOf(TO_BOB, TO_BOB.length + 1)));
  }

  @Test
  void readsIdentitiesHiddenBehindTheirUids() {
    KeyMaterial.Held alice = BOTH.held(ALICE, NOW).orElseThrow();
    String clear =
        new String(Arrays.copyOf(TO_BOB, TO_BOB.length - Eccsi.SIGNATURE_OCTETS), ISO_8859_1);
    String hidden =
        clear
            .replace(idr(1, ALICE.getBytes(UTF_8)), idr(8, alice.uid()))
            .replace(idr(2, BOB.getBytes(UTF_8)), idr(9, BOTH.held(BOB, NOW).orElseThrow().uid()));
    byte[] message = signed(hidden.getBytes(ISO_8859_1), alice);

    Keyring keyring = keyring(BOTH, NOW);
    refused("hides its sender", keyring.receive(message, null, BOB));
    refused("signature", keyring.receive(message, BOB, BOB));
    refused("for someone else", keyring.receive(message, ALICE, ALICE));
    assertEquals(KEY, await(keyring.receive(message, ALICE, BOB)).key());
  }

  @ParameterizedTest
  @CsvSource({"00:04:00, true", "00:06:00, false"})
  void takesYesterdaysKeysJustAfterMidnight(String time, boolean taken) throws KeyException {
    Instant late = Instant.parse("2030-01-11T" + time + "Z");
    byte[] data = IMessage.parse(TO_BOB).sakkeData;
    byte[] message =
        signed(
            IMessage.unsigned(
                KEY.id(),
                late,
                KEY.rand(),
                List.of(ALICE, BOB, "kms.example", "kms.example"),
                data),
            BOTH.held(ALICE, NOW).orElseThrow());

    var result = keyring(BOTH, late).receive(message, ALICE, BOB);
    if (taken) {
      assertEquals(KEY, await(result).key());
    } else {
      refused("signature", result);
    }
  }

  @Test
  void worksAfterNtpWrapsIn2036() {
    Instant later = Instant.parse("2040-01-01T00:00:00Z");
    Keyring keyring = keyring(KMS.material(later, BOB), later);
    assertEquals(KEY, await(keyring.receive(await(keyring.send(KEY, BOB, BOB)), BOB, BOB)).key());
  }

  @Test
  void aKmsVouchesOnlyForItsOwnDomains(@TempDir Path folder) throws Exception {
    var theirs = LocalKms.create("kms.a.example", Duration.ofDays(7), Set.of("a.example"));
    var ours = LocalKms.create("kms.b.example", Duration.ofDays(1), Set.of("b.example"));
    String carol = "sip:carol@b.example";
    Path theirCertificate = theirs.issue(folder.resolve("a"), NOW, 1, ALICE, carol).get(0);
    Path ourCertificate = ours.issue(folder.resolve("b"), NOW, 1, BOB).get(0);
    KeyMaterial a = KeyMaterial.read(List.of(folder.resolve("a"), ourCertificate));
    Keyring b = keyring(KeyMaterial.read(List.of(folder.resolve("b"), theirCertificate)), NOW);

    assertEquals(KEY, await(b.receive(seal(a, KEY, ALICE, BOB, NOW), ALICE, BOB)).key());
    refused("signature", b.receive(seal(a, KEY, carol, BOB, NOW), carol, BOB));
  }

  @Test
  void opensAnOldGmkFromAFileAgainAndAgainButNoOtherKey() throws KeyException {
    SharedKey gmk = SharedKey.random(GMK);
    String text = KMS.wrap(gmk, BOB, NOW);
    assertEquals(gmk, BOTH.groupKey(text));
    assertEquals(
        gmk, BOTH.groupKey("mikey " + text.substring(0, 64) + "\r\n" + text.substring(64)));
    String other =
        Base64.getEncoder().encodeToString(seal(BOTH, SharedKey.random(CSK), ALICE, BOB, NOW));
    assertTrue(
        assertThrows(KeyException.class, () -> BOTH.groupKey(other))
            .toString()
            .contains("not a GMK"));
  }

  @Test
  void picksUpANewPeriodAndOutlivesAFaultyFile(@TempDir Path folder) throws Exception {
    KMS.issue(folder, NOW.minus(Duration.ofDays(1)), 1, ALICE);
    SakkeKeyring keyring = keyring(KeyMaterial.read(List.of(folder)), NOW);
    refused("no key set of " + ALICE + " for 2030-01-10T12:00:00Z", keyring.send(KEY, ALICE, BOB));
    assertEquals(Duration.ZERO, keyring.timeLeft());

    KMS.issue(folder, NOW, 2, ALICE);
    keyring.reload();
    assertEquals(Duration.ofHours(36), keyring.timeLeft());

    Files.writeString(folder.resolve("half.xml"), "<KmsKeyProv><KmsKeySet>");
    keyring.reload();
    keyring.reload();
    assertEquals(TO_BOB.length, await(keyring.send(KEY, ALICE, BOB)).length);
    assertEquals(List.of("mikey-not-sent", "faulty-key-file"), dropped);
  }

  @Test
  void refusesWhatItsQueueCannotHold() throws InterruptedException {
    var held = new CountDownLatch(1);
    var release = new CompletableFuture<Void>();
    var keyring =
        new SakkeKeyring(
            BOTH,
            Clock.systemUTC(),
            reason -> {
              if (reason.equals("mikey-refused")) {
                held.countDown();
                release.join();
              }
            });
    opened.add(keyring);
    keyring.receive(new byte[0], ALICE, BOB);
    held.await();
    for (int i = 0; i < SakkeKeyring.MAX_WAITING; i++) {
      keyring.receive(new byte[0], ALICE, BOB);
    }
    refused("too many", keyring.receive(new byte[0], ALICE, BOB));
    release.complete(null);
    refused("cut short", keyring(BOTH, NOW).receive(new byte[0], ALICE, BOB));
  }

  private static String idr(int role, byte[] identity) {
    return (char) role + "\1\0" + (char) identity.length + new String(identity, ISO_8859_1);
  }

  private static byte[] signed(byte[] unsigned, KeyMaterial.Held signer) {
    byte[] signature =
        Eccsi.sign(
            unsigned,
            signer.set().signingKey,
            signer.uid(),
            signer.kms().kpak(),
            KeyMaterial.RANDOM);
    return org.bouncycastle.util.Arrays.concatenate(unsigned, signature);
  }

  private static byte[] seal(
      KeyMaterial material, SharedKey key, String from, String to, Instant now) {
    return assertDoesNotThrow(() -> new Mikey(material).seal(key, from, to, now));
  }

  private SakkeKeyring keyring(KeyMaterial material, Instant now) {
    var keyring = new SakkeKeyring(material, Clock.fixed(now, ZoneOffset.UTC), dropped::add);
    opened.add(keyring);
    return keyring;
  }

  private static <T> T await(CompletionStage<T> result) {
    return result.toCompletableFuture().join();
  }

  private static void refused(String cause, CompletionStage<?> result) {
    Throwable why = assertThrows(CompletionException.class, () -> await(result)).getCause();
    assertTrue(
        assertInstanceOf(KeyException.class, why).toString().contains(cause), () -> "" + why);
  }
}
