package iwf.media.srtp;

import static iwf.media.srtp.Packets.FLOOR;
import static iwf.media.srtp.Packets.GATEWAY;
import static iwf.media.srtp.Packets.PCK;
import static iwf.media.srtp.Packets.copy;
import static iwf.media.srtp.Packets.floor;
import static iwf.media.srtp.Packets.group;
import static iwf.media.srtp.Packets.rtp;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.security.MediaPolicy;
import iwf.security.SharedKey;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No key, SSRC and index is used twice. The tests read each of them off the wire. */
class NonceTest {
  private static final int SPK_ID = FLOOR.key().id();

  private record Nonce(int ssrc, long index) {}

  private final Set<Nonce> used = new HashSet<>();
  private final List<Fault> faults = new ArrayList<>();
  private final Random random = new Random(1);

  @TempDir Path folder;

  /** Nothing is closed, so each is a crash of the one before. */
  private Srtp start(Executor disk) throws IOException {
    return new Srtp(new SavedIndexes(folder, Set.of(SPK_ID), disk));
  }

  private void assertFresh(int ssrc, long index) {
    assertTrue(used.add(new Nonce(ssrc, index)), () -> ssrc + " at " + index + " again");
  }

  private void assertFreshFloor(ByteBuffer sealed) {
    assertFresh(sealed.getInt(4), sealed.getInt(sealed.limit() - 8));
  }

  @Test
  void groupLegsThatShareSsrcsAndSequenceNumbersAcrossRestarts() throws IOException {
    for (int run = 0; run < 3; run++) {
      Srtp srtp = start(Runnable::run);
      List<Guard> legs =
          IntStream.range(0, 4).mapToObj(i -> srtp.speech(group(GATEWAY), faults::add)).toList();
      for (int i = 0; i < 10_000; i++) {
        ByteBuffer sealed =
            legs.get(random.nextInt(4)).seal(rtp(random.nextInt(2), random.nextInt(8)), 0);
        assertFresh(
            sealed.getInt(8), (long) sealed.getInt(sealed.limit() - 4) << 16 | sealed.getChar(2));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void floorLegsThatAreAllAskedForOneSsrcAcrossRestarts(boolean spk) throws IOException {
    var keys = spk ? FLOOR : new MediaPolicy.Floor(SharedKey.random(SharedKey.Purpose.CSK), 6);
    // The far end uses that SSRC too, and counts from 0.
    IntStream.range(0, 10_000).forEach(index -> assertFresh(7, Gcm.ENCRYPTED | index));
    for (int run = 0; run < 3; run++) {
      Srtp srtp = start(Runnable::run);
      for (int leg = 0; leg < 50; leg++) {
        Guard guard = srtp.floor(keys, ssrc -> true, faults::add);
        for (int i = 0; i < 100; i++) {
          assertFreshFloor(guard.seal(floor(7), 0));
        }
      }
    }
  }

  @Test
  void aDiskThatNeverWritesStopsTheSendingBeforeTheMark() throws IOException {
    for (int run = 0; run < 2; run++) {
      Guard guard = start(write -> {}).floor(FLOOR, ssrc -> true, faults::add);
      for (int i = 0; i < Counter.FIRST_BLOCK; i++) {
        assertFreshFloor(guard.seal(floor(7), 0));
      }
      assertNull(guard.seal(floor(7), 0));
    }
    assertEquals(List.of(Fault.NO_INDEX, Fault.NO_INDEX), faults);
  }

  @Test
  void aSpentSpkSealsNothingMore() throws IOException {
    Files.writeString(
        folder.resolve("spk-%08x".formatted(SPK_ID)),
        Integer.MAX_VALUE - SavedIndexes.FIRST_SRTCP + "\r\n");
    Guard guard = start(Runnable::run).floor(FLOOR, ssrc -> true, faults::add);

    ByteBuffer last = guard.seal(floor(7), 0);
    assertEquals(0xFFFFFFFF, last.getInt(last.limit() - 8));
    assertNull(guard.seal(floor(7), 0));
    assertNull(start(Runnable::run).floor(FLOOR, ssrc -> true, faults::add).seal(floor(7), 0));
  }

  @Test
  void aDamagedCounterIsNotGuessedAt() throws IOException {
    Files.writeString(folder.resolve("gmk"), "");
    assertTrue(
        assertThrows(IOException.class, () -> start(Runnable::run))
            .getMessage()
            .contains("gmk is damaged"));
  }

  @Test
  void threadsNeverGetTheSameNumber() throws IOException {
    Counter counter = new Counter(folder.resolve("count"), Long.MAX_VALUE, Runnable::run);
    long[] given =
        LongStream.range(0, 200_000)
            .parallel()
            .map(i -> counter.next())
            .filter(n -> n != Counter.NONE)
            .toArray();
    assertTrue(given.length >= Counter.FIRST_BLOCK);
    assertEquals(given.length, LongStream.of(given).distinct().count());
  }

  /**
   * With a constant payload and a constant timestamp, a repeated nonce shows as a repeated packet.
   */
  @Test
  void aPrivateLegWhoseSsrcsReturnAndOutnumberItsTable() {
    Guard guard = Srtp.forFreshKeys().speech(new MediaPolicy.Private(PCK, false), faults::add);
    Set<ByteBuffer> sent = new HashSet<>();
    for (int i = 0; i < 60_000; i++) {
      int ssrc = random.nextInt(i < 20_000 ? 3 : 2 * PrivateGuard.MAX_SSRCS);
      assertTrue(sent.add(copy(guard.seal(rtp(ssrc, random.nextInt(4)).putInt(4, 0), 0))));
    }
  }
}
