package iwf.lmr.dmr.wire;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WireTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final LinkControl CALL =
      LinkControl.voice(new Route(1, false, 1001, 201), false, false);

  // As HBlink3 makes them.
  private static final String HEADER =
      "01660a5004c007586550bf21046dff57d75df5de31c402b80b4084003a417b0088";
  private static final String TERMINATOR =
      "01090a84047007206520bf8104adff57d75df5d964d001800c20884032416200bb";
  private static final String FRAGMENTS = "03030a03" + "03090300" + "11120611" + "09170c06";

  @Test
  void makesLinkControlAsHblinkDoes() {
    assertEquals("0000000000c90003e9", CALL.toString());
    assertEquals(HEADER, Burst.control(Dmrd.HEADER, 1, CALL).toString());
    assertEquals(TERMINATOR, Burst.control(Dmrd.TERMINATOR, 1, CALL).toString());
    assertEquals(FRAGMENTS, HEX.formatHex(EmbeddedLc.encode(CALL)));
  }

  @Test
  void mendsAnyOneBit() {
    for (int bit = 0; bit < 264; bit++) {
      assertEquals(
          CALL.toString(),
          new Burst(flip(HEADER, bit)).linkControl(Dmrd.HEADER).orElseThrow().toString());
      assertEquals(
          CALL.toString(), EmbeddedLc.decode(flip(FRAGMENTS, bit % 128)).orElseThrow().toString());
    }
  }

  @Test
  void takesNoNoiseForLinkControl() {
    Random random = new Random(1);
    byte[] noise = new byte[Burst.OCTETS];
    for (int i = 0; i < 2000; i++, random.nextBytes(noise)) {
      assertEquals(Optional.empty(), new Burst(noise).linkControl(Dmrd.HEADER));
      assertEquals(Optional.empty(), EmbeddedLc.decode(noise));
    }
    assertEquals(Optional.empty(), new Burst(HEX.parseHex(HEADER)).linkControl(Dmrd.TERMINATOR));
  }

  /** The fragments are those of a radio's UTF-16 alias, as recorded by the OK-DMR project. */
  @Test
  void readsAndWritesARadiosAlias() {
    List<String> fragments =
        List.of("2114001200c350034b4b12ac568b74a0", "0009002100810581211139091d09b48d");
    TalkerAlias alias = new TalkerAlias();
    List<LinkControl> ours = TalkerAlias.encode("R4WBP -ЖЖЖЖЖЖ and more");
    assertEquals("0400da005200340057", ours.get(0).toString());
    for (String each : fragments) {
      assertEquals(
          Optional.empty(), alias.add(EmbeddedLc.decode(HEX.parseHex(each)).orElseThrow()));
    }
    assertEquals(
        fragments, ours.stream().limit(2).map(EmbeddedLc::encode).map(HEX::formatHex).toList());
    assertEquals(Optional.empty(), alias.add(ours.get(3)));
    assertEquals(Optional.of("R4WBP -" + "Ж".repeat(6)), alias.add(ours.get(2)));
  }

  @ParameterizedTest
  @CsvSource({
    "0400" + "0715ab50000000, E55",
    "0400" + "484d6564690000, Medi",
    "0400" + "8653c3bc640000, Süd"
  })
  void readsTheOtherFormats(String header, String name) {
    assertEquals(Optional.of(name), new TalkerAlias().add(new LinkControl(HEX.parseHex(header))));
  }

  @Test
  void cutsANameToWhatFits() {
    TalkerAlias alias = new TalkerAlias();
    assertEquals(
        List.of("Battalion chief, north divi"),
        TalkerAlias.encode("Battalion chief, north division").stream()
            .flatMap(block -> alias.add(block).stream())
            .toList());
  }

  @Test
  void tellsAClosingFromAConfigurationWhoseIdBeginsWithL() {
    assertEquals(Message.RPTCL, Message.of(Message.RPTCL.with(1)));
    assertEquals(Message.RPTC, Message.of(Message.RPTC.with('L' << 24, new byte[294])));
  }

  private static byte[] flip(String hex, int bit) {
    byte[] bytes = HEX.parseHex(hex);
    bytes[bit / 8] ^= (byte) (0x80 >> (bit % 8));
    return bytes;
  }
}
