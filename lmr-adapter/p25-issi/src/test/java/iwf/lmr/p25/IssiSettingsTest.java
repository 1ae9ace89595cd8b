package iwf.lmr.p25;

import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.lmr.api.Talker;
import iwf.lmr.testkit.FakeSettings;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IssiSettingsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          home      | f1.2.2.p25dr         | 'f1.2.2.p25dr' is not the name of an RFSS
          rfss      | F1.002.00002.P25DR   | it is the same as home
          listen    | udp://0.0.0.0:5060   | an RFSS cannot send voice to a wildcard address
          advertise | gateway.example.org  | 'gateway.example.org' is not one IP address
          codec     | X-TIA-P25-IMBE/8000  | 'X-TIA-P25-IMBE/8000' is not an encoding name
          heartbeat | 256s                 | it is out of range
          hang_time | 30ms                 | it is out of range
          """)
  void namesTheFault(String key, String value, String cause) {
    var values = new HashMap<>(Bench.SETTINGS);
    values.put(key, value);
    var settings = new FakeSettings(values);
    new IssiProvider().create(settings);
    assertEquals(Map.of(key, cause), settings.faults());
  }

  @Test
  void aWildcardListenerAdvertisesTheGivenAddress() {
    var bench = new Bench("listen", "udp://0.0.0.0:5060", "advertise", "192.0.2.7");
    bench.channel.transmit(Talker.of(1), bench.answers);
    assertEquals("192.0.2.7", bench.ourRtp.getAddress().getHostAddress());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          f1.002.00002.p25dr | 5061 | rfss | another RFSS is named f1.002.00002.p25dr
          f2.001.00001.p25dr | 5061 | rfss | another RFSS is named f2.001.00001.p25dr
          f3.001.00001.p25dr | 5060 | peer | another RFSS has this address
          """)
  void aHomeMustTellItsPeersApart(String name, int port, String key, String cause) {
    var values =
        new HashMap<>(
            Map.of("role", "home", "listen", "udp://127.0.0.1:5062", "rfss", "f1.002.00002.p25dr"));
    assertEquals(Map.of("serving", "a home needs at least one serving RFSS"), faults(values));
    values.put("serving.0.rfss", "f2.001.00001.p25dr");
    values.put("serving.0.peer", "udp://peer.test:5060");
    values.put("serving.1.rfss", name);
    values.put("serving.1.peer", "udp://peer.test:" + port);
    assertEquals(Map.of(key, cause), faults(values));
  }

  private static Map<String, String> faults(Map<String, String> values) {
    var settings = new FakeSettings(values);
    new IssiProvider().create(settings);
    return settings.faults();
  }
}
