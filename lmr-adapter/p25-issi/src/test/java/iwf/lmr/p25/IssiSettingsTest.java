package iwf.lmr.p25;

import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.lmr.api.AdapterProvider;
import iwf.lmr.api.Talker;
import iwf.lmr.testkit.FakeSettings;
import java.util.HashMap;
import java.util.Map;
import java.util.ServiceLoader;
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
          listen    | udp://0.0.0.0:5060   | the home RFSS cannot send voice to a wildcard address
          advertise | gateway.example.org  | 'gateway.example.org' is not one IP address
          codec     | X-TIA-P25-IMBE/8000  | 'X-TIA-P25-IMBE/8000' is not an encoding name
          heartbeat | 256s                 | it is out of range
          hang_time | 30ms                 | it is out of range
          """)
  void namesTheFault(String key, String value, String cause) {
    var values = new HashMap<>(Bench.SETTINGS);
    values.put(key, value);
    var settings = new FakeSettings(values);
    AdapterProvider provider = ServiceLoader.load(AdapterProvider.class).findFirst().orElseThrow();
    assertEquals("p25-issi", provider.name());
    provider.create(settings);
    assertEquals(Map.of(key, cause), settings.faults());
  }

  @Test
  void aWildcardListenerAdvertisesTheGivenAddress() {
    var bench = new Bench("listen", "udp://0.0.0.0:5060", "advertise", "192.0.2.7");
    bench.channel.transmit(Talker.of(1), bench.answers);
    assertEquals("192.0.2.7", bench.ourRtp.getAddress().getHostAddress());
  }
}
