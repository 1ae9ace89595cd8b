package iwf.media.codec;

import static iwf.media.codec.AmrWbPayload.MALFORMED;
import static iwf.media.codec.AmrWbPayload.NO_DATA_FRAME;
import static iwf.media.codec.AmrWbPayload.NO_REQUEST;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Vocoder;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.testkit.Programs;
import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AmrWbPayloadTest {
  private static final VoiceFrame LOST = VoiceFrame.lost(Codec.AMR_WB);
  private static final VoiceFrame SID = stored("4c123456789a");

  @TempDir Path folder;

  @Test
  void bandwidthEfficientBitsFollowEachOtherWithoutGaps() {
    // CMR 0001, entries 1 0000 1 and 0 1001 0, 132 ones, the SID's 40 bits, 4 bits of padding.
    List<VoiceFrame> frames =
        List.of(stored("04" + "ff".repeat(16) + "f0"), stored("48123456789a"));
    assertEquals(
        "1852" + "ff".repeat(16) + "f123456789a0",
        HexFormat.of().formatHex(pack(false, 1, frames)));
    // CMR 1111, entry 0 1001 1, and speech that starts two bits into an octet.
    assertEquals("f4c48d159e2680", HexFormat.of().formatHex(pack(false, 15, List.of(SID))));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void everyFrameTypeSurvivesAtEveryBitOffset(boolean octetAligned) {
    List<VoiceFrame> frames = everyType();
    for (int i = 0; i < 8; i++) {
      ByteBuf packet = Unpooled.buffer().writeMedium(-1);
      AmrWbPayload.pack(octetAligned, i, frames, packet);
      List<VoiceFrame> out = new ArrayList<>();
      assertEquals(i, AmrWbPayload.unpack(octetAligned, packet.skipBytes(3), out));
      assertEquals(frames.toString(), out.toString());
      frames.add(0, frames.get(i + 1));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void everyWrongLengthIsMalformed(boolean octetAligned) {
    byte[] payload = pack(octetAligned, NO_REQUEST, everyType());
    for (int length = 0; length < payload.length + 3; length++) {
      if (length != payload.length) {
        assertMalformed(octetAligned, Arrays.copyOf(payload, length));
      }
    }
  }

  @Test
  void reservedTypesAndTooManyFramesAreMalformed() {
    for (int type = 10; type <= 13; type++) {
      assertMalformed(true, new byte[] {(byte) 0xf0, (byte) (type << 3 | 4)});
    }
    assertMalformed(true, HexFormat.of().parseHex("f0" + "fc".repeat(24) + "7c"));
    assertEquals(25, pack(true, NO_REQUEST, Collections.nCopies(24, NO_DATA_FRAME)).length);
    assertThrows(
        IllegalArgumentException.class,
        () -> pack(true, NO_REQUEST, Collections.nCopies(25, NO_DATA_FRAME)));
  }

  @Test
  void aCmrThatNamesNoModeIsNoRequest() {
    ByteBuf payload = Unpooled.wrappedBuffer(HexFormat.of().parseHex("c07c"));
    assertEquals(NO_REQUEST, AmrWbPayload.unpack(true, payload, new ArrayList<>()));
  }

  @Test
  void aStoredFrameOfTheWrongLengthIsSentAsLost() {
    assertEquals("f074", HexFormat.of().formatHex(pack(true, 15, List.of(stored("140102")))));
  }

  @ParameterizedTest
  @CsvSource({"true,RFC 3267 octet aligned", "false,RFC 3267 BW-efficient"})
  void tsharkReadsOurPayloads(boolean octetAligned, String encoding) throws Exception {
    StringBuilder dump = new StringBuilder();
    List<String> expected = new ArrayList<>();
    for (VoiceFrame frame : everyType().subList(0, 10)) {
      byte[] payload = pack(octetAligned, 2, List.of(frame));
      dump.append("0000 80 61 00 01 00 00 00 00 00 00 00 01 ");
      dump.append(HexFormat.ofDelimiter(" ").formatHex(payload)).append('\n');
      expected.add("2\t" + expected.size() + "\t1\t");
    }
    Files.writeString(folder.resolve("dump"), dump);
    Programs.runLine(folder, "text2pcap -u 5004,5004 dump amr.pcap");
    List<String> command = new ArrayList<>();
    Collections.addAll(command, "tshark", "-n", "-r", "amr.pcap", "-T", "fields");
    Collections.addAll(command, "-d", "udp.port==5004,rtp", "-d", "rtp.pt==97,amr");
    Collections.addAll(command, "-o", "amr.mode:Wideband AMR");
    Collections.addAll(command, "-o", "amr.encoding.version:" + encoding);
    for (String field : List.of("amr.wb.cmr", "amr.wb.toc.ft", "amr.toc.q", "_ws.expert")) {
      Collections.addAll(command, "-e", field);
    }
    byte[] fields = Programs.run(folder, command.toArray(String[]::new));
    assertEquals(expected, new String(fields, US_ASCII).lines().toList());
  }

  @Test
  void gstreamerPacksTheSameOctets() throws Exception {
    Programs.runLine(
        folder,
        "gst-launch-1.0 -q audiotestsrc num-buffers=3 samplesperbuffer=320"
            + " ! audio/x-raw,rate=16000,channels=1 ! voamrwbenc band-mode=2 ! tee name=t"
            + " ! queue ! filesink location=stored"
            + " t. ! queue ! rtpamrpay ! multifilesink location=rtp%d");
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    for (int i = 0; i < 3; i++) {
      byte[] packet = Files.readAllBytes(folder.resolve("rtp" + i));
      byte[] payload = Arrays.copyOfRange(packet, 12, packet.length);
      List<VoiceFrame> frames = new ArrayList<>();
      assertEquals(NO_REQUEST, AmrWbPayload.unpack(true, Unpooled.wrappedBuffer(payload), frames));
      assertArrayEquals(payload, pack(true, NO_REQUEST, frames));
      frames.forEach(frame -> stored.writeBytes(frame.data()));
    }
    assertArrayEquals(Files.readAllBytes(folder.resolve("stored")), stored.toByteArray());
  }

  /** Types 0 to 9, 14 and 15. */
  private static List<VoiceFrame> everyType() {
    List<VoiceFrame> frames = new ArrayList<>();
    for (int mode = 0; mode <= 8; mode++) {
      try (Vocoder.Encoder encoder = AmrWb.load().newEncoder(mode)) {
        frames.add(encoder.encode(Tones.frame(16000, 440, 9000, 0)));
      }
    }
    Collections.addAll(frames, SID, LOST, NO_DATA_FRAME);
    return frames;
  }

  private static void assertMalformed(boolean octetAligned, byte[] payload) {
    List<VoiceFrame> out = new ArrayList<>();
    assertEquals(
        MALFORMED, AmrWbPayload.unpack(octetAligned, Unpooled.wrappedBuffer(payload), out));
    assertEquals(List.of(), out);
  }

  private static byte[] pack(boolean octetAligned, int cmr, List<VoiceFrame> frames) {
    ByteBuf out = Unpooled.buffer();
    AmrWbPayload.pack(octetAligned, cmr, frames, out);
    return ByteBufUtil.getBytes(out);
  }

  private static VoiceFrame stored(String hex) {
    return VoiceFrame.of(Codec.AMR_WB, HexFormat.of().parseHex(hex));
  }
}
