package iwf.security;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.HexFormat;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SrtpKeysTest {
  private static final HexFormat HEX = HexFormat.of();

  /** The vectors are OpenMCX's. */
  @ParameterizedTest
  @CsvSource({
    "4, 01234567, 18a5a1722f04f99ff70fe6dd335e4d25, 3aedc785703ef6cc1a852fb1",
    "0, 10000001, 1304a8afefd01e46077cb28fc5a4990b, 31890b87e3fc8b3529782403",
    "1, 10000001, b28a66353a8d9ecbf106d753438f5454, 1c95f2d87731d7efa53108d9",
    "6, 20000001, cc8b19f831d29ca809e4571918e91efa, 043ac01787e3e6661a0a63b4"
  })
  void derivesWhatAnotherImplementationDoes(int csId, String csbId, String key, String salt) {
    SharedKey from =
        new SharedKey(
            0,
            HEX.parseHex("000102030405060708090a0b0c0d0e0f"),
            HEX.parseHex("101112131415161718191a1b1c1d1e1f"));

    SrtpKeys keys = SrtpKeys.derive(from, csId, HexFormat.fromHexDigits(csbId));

    assertEquals(key, HEX.formatHex(keys.key()));
    assertEquals(salt, HEX.formatHex(keys.salt()));
  }
}
