package iwf.media.floor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import iwf.core.directory.McpttId;
import iwf.core.floor.FloorMessage;
import iwf.core.floor.FloorMessage.Ack;
import iwf.core.floor.FloorMessage.Deny;
import iwf.core.floor.FloorMessage.Granted;
import iwf.core.floor.FloorMessage.Idle;
import iwf.core.floor.FloorMessage.QueuePositionInfo;
import iwf.core.floor.FloorMessage.Release;
import iwf.core.floor.FloorMessage.Request;
import iwf.core.floor.FloorMessage.Revoke;
import iwf.core.floor.FloorMessage.Taken;
import iwf.core.floor.FloorPacket;
import iwf.lmr.testkit.Samples;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FloorCodecTest {
  private static final OptionalInt NONE = OptionalInt.empty();
  private static final String IDLE = "85cc0003112233444d43505408020005";

  private final List<FloorPacket> packets = new ArrayList<>();

  private boolean read(String hex) {
    return FloorCodec.read(ByteBuffer.wrap(HexFormat.of().parseHex(hex)), packets::add);
  }

  private List<String> readCapture(String name) throws IOException {
    List<String> lines = Files.readAllLines(Samples.path("mcptt/floor/" + name));
    lines.forEach(line -> assertTrue(read(line), line));
    return lines;
  }

  private List<FloorMessage> messages() {
    return packets.stream().map(FloorPacket::message).toList();
  }

  private static String write(FloorPacket packet) {
    ByteBuf out = Unpooled.buffer();
    FloorCodec.write(packet, 0x11223344, out);
    return ByteBufUtil.hexDump(out);
  }

  @Test
  void readsWhatOpenMcxSent() throws IOException {
    readCapture("openmcx-capture.hex");
    OptionalInt ssrc = OptionalInt.of(0x93A1937F);
    assertEquals(
        List.of(
            new Idle(1),
            new Ack(0, Idle.SUBTYPE),
            new Request(NONE, null),
            new Request(OptionalInt.of(0), null),
            new Granted(30, 0, ssrc),
            new Ack(0, Granted.SUBTYPE),
            new Taken(McpttId.of("sip:alice.mcptt@mcx.test"), true, 2, ssrc),
            new Release(null),
            new Release(null),
            new Ack(2, Release.SUBTYPE),
            new Deny(Deny.ANOTHER_HAS_PERMISSION),
            new Revoke(Revoke.TOO_LONG)),
        messages());
    assertEquals(new FloorPacket(new Idle(1), true, 0x8000, null), packets.get(0));
  }

  @Test
  void writesTheSameBytesAsMcopAndReadsItsOldFieldNumbers() throws IOException {
    List<String> lines = readCapture("mcop-encoder.hex");
    int oldNumbers = 2;
    assertEquals(
        new FloorPacket(new Request(OptionalInt.of(7), null), false, 0x8000, null),
        packets.get(oldNumbers));
    assertEquals(
        new Request(OptionalInt.of(15), McpttId.of("sip:3120101@lmr.example.org")),
        messages().get(1));
    assertEquals(new QueuePositionInfo(1, 7), messages().get(10));
    for (int line = 0; line < lines.size(); line++) {
      if (line != oldNumbers) {
        assertEquals(lines.get(line), write(packets.get(line)));
      }
    }
  }

  @Test
  void aDatagramMayHoldSeveralMessagesAmongOtherRtcp() {
    String receiverReport = "80c9000111223344";
    String sessionControl = "80cc0002112233444d435043";
    assertTrue(read(IDLE + receiverReport + sessionControl + IDLE));
    assertEquals(List.of(new Idle(5), new Idle(5)), messages());
  }

  @Test
  void unknownFieldsAndFieldsOfTheWrongLengthAreIgnored() {
    assertTrue(read("80cc0006112233444d435054" + "c80003aabbcc0000" + "00010700" + "63020000"));
    assertEquals(List.of(new Request(NONE, null)), messages());
  }

  @ParameterizedTest
  @ValueSource(strings = {"8ccc0002112233444d435054", "90cc0002112233444d435054"})
  void anUnknownSubtypeOrAnImpossibleAckBitIsIgnored(String hex) {
    assertTrue(read(hex));
    assertEquals(List.of(), packets);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"85cc", "85cc0009112233444d43505408020005", "85cc0003112233444d43505404200005"})
  void whatRunsPastItsEndIsDropped(String hex) {
    assertFalse(read(hex));
    assertEquals(List.of(), packets);
  }

  @Test
  void whateverIsReadFromDamagedBytesCanBeWrittenAndReadAgain() {
    var taken = new Taken(McpttId.of("sip:a@example.org"), true, 9, OptionalInt.of(5));
    byte[] good =
        HexFormat.of().parseHex(write(new FloorPacket(taken, true, 0x8400, "0100a1b2c3d4")));
    var random = new Random(3);
    for (int i = 0; i < 50_000; i++) {
      byte[] bad =
          Arrays.copyOf(good, good.length - random.nextInt(2) * random.nextInt(good.length));
      bad[random.nextInt(bad.length)] = (byte) random.nextInt();
      FloorCodec.read(ByteBuffer.wrap(bad), packets::add);
    }
    List<FloorPacket> survivors = List.copyOf(packets);
    packets.clear();
    survivors.forEach(packet -> read(write(packet)));
    assertTrue(survivors.size() > 1000);
    assertEquals(survivors, packets);
  }
}
