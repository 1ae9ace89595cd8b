package iwf.media.srtp;

import static iwf.media.srtp.Packets.ALICE;
import static iwf.media.srtp.Packets.FLOOR;
import static iwf.media.srtp.Packets.GATEWAY;
import static iwf.media.srtp.Packets.GMK;
import static iwf.media.srtp.Packets.PCK;
import static iwf.media.srtp.Packets.floor;
import static iwf.media.srtp.Packets.group;
import static iwf.media.srtp.Packets.hex;
import static iwf.media.srtp.Packets.rtp;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.fail;

import iwf.security.Kdf;
import iwf.security.MediaPolicy;
import iwf.security.SharedKey;
import iwf.security.SrtpKeys;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Debian's libsrtp2 opens what we seal, and we what it seals. */
class LibSrtpTest {
  private static final int SSRC = 0xCAFEF00D;

  private Srtp srtp;

  @BeforeEach
  void open(@TempDir Path folder) throws IOException {
    srtp = new Srtp(new SavedIndexes(folder, Set.of(FLOOR.key().id()), Runnable::run));
  }

  private static LibSrtp groupMember(String sender) {
    int gukId = Kdf.gukId(GMK, sender);
    return new LibSrtp(
        SrtpKeys.derive(GMK, 4, gukId),
        ByteBuffer.allocate(8).putInt(GMK.id()).putInt(gukId),
        SSRC);
  }

  private static LibSrtp under(SharedKey key, int csId) {
    return new LibSrtp(
        SrtpKeys.derive(key, csId, key.id()), ByteBuffer.allocate(4).putInt(key.id()), SSRC);
  }

  /** It lacks RFC 4771, so the test hands it the counter that each packet carries. */
  @Test
  void itOpensOurGroupSpeechAcrossARollover() {
    Guard ours = srtp.speech(group(GATEWAY), LibSrtpTest::failOn);
    try (LibSrtp theirs = groupMember(GATEWAY)) {
      for (int sequence = 65_530; sequence < 65_540; sequence++) {
        ByteBuffer sealed = ours.seal(rtp(SSRC, sequence), 0);
        int end = sealed.limit() - 4;
        theirs.setRolloverCounter(sealed.getInt(end));
        assertEquals(rtp(SSRC, sequence), theirs.unprotect(sealed.limit(end)));
      }
    }
  }

  @Test
  void weOpenItsGroupSpeechWithCsrcsAndAnExtension() {
    Guard ours = srtp.speech(group(GATEWAY), LibSrtpTest::failOn);
    ByteBuffer clear = hex("91600007 00000140 cafef00d 11111111 bede0001 10ff0000 0123456789");
    try (LibSrtp theirs = groupMember(ALICE)) {
      theirs.setRolloverCounter(70_000);
      ByteBuffer sealed = theirs.protect(clear);
      ByteBuffer carrying =
          ByteBuffer.allocate(sealed.limit() + 4).put(sealed).putInt(70_000).flip();
      assertEquals(clear, ours.open(carrying, 0));
    }
  }

  @ParameterizedTest
  @CsvSource({"true, 0, 1", "false, 1, 0"})
  void privateSpeechPassesBothWaysAcrossRollovers(boolean weCalled, int ourCsId, int theirCsId) {
    Guard ours = srtp.speech(new MediaPolicy.Private(PCK, weCalled), LibSrtpTest::failOn);
    try (LibSrtp ear = under(PCK, ourCsId);
        LibSrtp mouth = under(PCK, theirCsId)) {
      for (int sequence = 100; sequence < 200_000; sequence += 997) {
        ByteBuffer clear = rtp(SSRC, sequence);
        assertEquals(clear, ear.unprotect(ours.seal(clear, 0)));
        assertEquals(clear, ours.open(mouth.protect(clear), 0));
      }
    }
  }

  @Test
  void floorControlPassesBothWays() {
    Guard ours = srtp.floor(FLOOR, ssrc -> true, LibSrtpTest::failOn);
    try (LibSrtp ear = under(FLOOR.key(), 6);
        LibSrtp mouth = under(FLOOR.key(), 6)) {
      for (int i = 0; i < 3; i++) {
        assertEquals(floor(SSRC), ear.unprotectRtcp(ours.seal(floor(SSRC), 0)));
        assertEquals(floor(SSRC), ours.open(mouth.protectRtcp(floor(SSRC)), 0));
      }
    }
  }

  private static void failOn(Fault fault) {
    fail(fault.cause());
  }
}
