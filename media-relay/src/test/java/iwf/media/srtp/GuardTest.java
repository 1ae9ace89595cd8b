package iwf.media.srtp;

import static iwf.media.srtp.Packets.ALICE;
import static iwf.media.srtp.Packets.FLOOR;
import static iwf.media.srtp.Packets.GATEWAY;
import static iwf.media.srtp.Packets.GMK;
import static iwf.media.srtp.Packets.PCK;
import static iwf.media.srtp.Packets.copy;
import static iwf.media.srtp.Packets.floor;
import static iwf.media.srtp.Packets.group;
import static iwf.media.srtp.Packets.rtp;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.security.MediaPolicy;
import iwf.security.SharedKey;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a leg refuses. */
class GuardTest {
  private static final long LATER = History.FAN_OUT.toNanos() + 1;

  private final Srtp gateway = Srtp.forFreshKeys();
  private final Srtp farEnd = Srtp.forFreshKeys();
  private final List<Fault> faults = new ArrayList<>();
  private final Guard alice = farEnd.speech(group(ALICE), faults::add);
  private final Guard leg = groupLeg();

  private Guard groupLeg() {
    return gateway.speech(group(GATEWAY), faults::add);
  }

  private Guard floorLeg(Srtp side) {
    return side.floor(FLOOR, ssrc -> ssrc != 13, faults::add);
  }

  private ByteBuffer speech(int ssrc, int sequence) {
    return copy(alice.seal(rtp(ssrc, sequence), 0));
  }

  private void assertRefused(Fault why, ByteBuffer opened) {
    assertNull(opened);
    assertEquals(List.of(why), faults);
    faults.clear();
  }

  @Test
  void takesEachPacketOnceInAnyOrderWithinTheWindow() {
    List<ByteBuffer> packets =
        IntStream.rangeClosed(0, Stream.WINDOW).mapToObj(i -> speech(1, i)).toList();

    assertEquals(rtp(1, 64), leg.open(packets.get(64), 0));
    assertTrue(leg.openedNewest());
    assertEquals(rtp(1, 1), leg.open(packets.get(1), 0));
    assertFalse(leg.openedNewest());
    assertRefused(Fault.REPLAYED, leg.open(packets.get(1), 0));
    assertRefused(Fault.REPLAYED, leg.open(packets.get(64), 0));
    assertRefused(Fault.REPLAYED, leg.open(packets.get(0), 0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"group", "private", "floor"})
  void noChangedOrShortenedPacketOpensOrSpoilsTheRealOne(String kind) {
    Guard receiver;
    ByteBuffer real;
    switch (kind) {
      case "group" -> {
        receiver = leg;
        real = speech(1, 5);
      }
      case "private" -> {
        receiver = gateway.speech(new MediaPolicy.Private(PCK, false), faults::add);
        real = farEnd.speech(new MediaPolicy.Private(PCK, true), faults::add).seal(rtp(1, 5), 0);
      }
      default -> {
        receiver = floorLeg(gateway);
        real = floorLeg(farEnd).seal(floor(1), 0);
      }
    }
    for (int at = 0; at < real.limit(); at++) {
      assertNull(receiver.open(copy(real).limit(at), 0));
      for (int bit = 0; bit < 8; bit++) {
        assertNull(receiver.open(copy(real).put(at, (byte) (real.get(at) ^ 1 << bit)), 0));
      }
    }
    assertEquals(9 * real.limit(), faults.size());
    assertNotNull(receiver.open(real, 0));
  }

  @Test
  void forgeriesPushNoStreamOut() {
    ByteBuffer real = speech(1, 5);
    assertNotNull(leg.open(real, 0));
    for (int ssrc = 2; ssrc < 100; ssrc++) {
      assertRefused(Fault.NOT_AUTHENTIC, leg.open(copy(real).putInt(8, ssrc), 0));
    }
    assertRefused(Fault.REPLAYED, leg.open(real, 0));
  }

  @Test
  void remembersATalkerWhomOthersHavePushedOut() {
    ByteBuffer first = speech(0, 5);
    assertNotNull(leg.open(first, 0));
    for (int ssrc = 1; ssrc <= Streams.MAX; ssrc++) {
      assertNotNull(leg.open(speech(ssrc, 5), LATER));
    }
    assertRefused(Fault.REPLAYED, leg.open(first, LATER));
  }

  @Test
  void groupSpeechMayReachSeveralLegsAtOnceButNotALaterCall() {
    ByteBuffer packet = speech(1, 5);
    assertNotNull(leg.open(packet, 0));
    assertNotNull(groupLeg().open(packet, 1000));
    assertRefused(Fault.REPLAYED, groupLeg().open(packet, LATER));
    assertNotNull(groupLeg().open(speech(1, 6), LATER));
  }

  @Test
  void aFloorMessageServesOneLeg() {
    Guard server = floorLeg(farEnd);
    ByteBuffer release = copy(server.seal(floor(1), 0));
    assertEquals(floor(1), floorLeg(gateway).open(release, 0));
    assertRefused(Fault.REPLAYED, floorLeg(gateway).open(release, 0));
    assertRefused(Fault.OTHER_LEG, floorLeg(gateway).open(server.seal(floor(13), 0), 0));
  }

  @Test
  void ourOwnPacketsAreRefusedOnEveryLeg() {
    ByteBuffer speech = copy(leg.seal(rtp(1, 5), 0));
    assertRefused(Fault.REFLECTED, leg.open(speech, 0));
    assertRefused(Fault.REFLECTED, groupLeg().open(speech, 0));

    Guard floor = floorLeg(gateway);
    ByteBuffer message = copy(floor.seal(floor(1), 0));
    assertRefused(Fault.REFLECTED, floor.open(message, 0));
    assertRefused(Fault.REFLECTED, floorLeg(gateway).open(message, 0));

    Guard caller = gateway.speech(new MediaPolicy.Private(PCK, true), faults::add);
    assertRefused(Fault.NOT_AUTHENTIC, caller.open(caller.seal(rtp(1, 5), 0), 0));
  }

  @Test
  void duringARolloverEitherGmkIsTakenAndTheFirstIsSentWith() {
    SharedKey next = SharedKey.random(SharedKey.Purpose.GMK);
    Guard rolling = gateway.speech(new MediaPolicy.Group(List.of(next, GMK), GATEWAY), faults::add);

    assertEquals(rtp(1, 5), rolling.open(speech(1, 5), 0));
    ByteBuffer sent = rolling.seal(rtp(2, 5), 0);
    assertRefused(Fault.UNKNOWN_KEY, alice.open(sent, 0));
    assertEquals(
        rtp(2, 5),
        farEnd.speech(new MediaPolicy.Group(List.of(GMK, next), ALICE), faults::add).open(sent, 0));
  }

  @Test
  void aPrivateSsrcThatReturnsAfterALongWhileIsStillUnderstood() {
    Guard sender = gateway.speech(new MediaPolicy.Private(PCK, true), faults::add);
    Guard receiver = farEnd.speech(new MediaPolicy.Private(PCK, false), faults::add);
    for (int i = 0; i < 2000; i++) {
      assertNotNull(receiver.open(sender.seal(rtp(i / 400 % 2, 200 * i), 0), 0), faults::toString);
    }
  }

  @Test
  void answeringAFloorMessageLeavesItReadable() {
    Guard floor = floorLeg(gateway);
    ByteBuffer opened = floor.open(floorLeg(farEnd).seal(floor(1), 0), 0);
    floor.seal(floor(2), 0);
    assertEquals(floor(1), opened);
  }
}
