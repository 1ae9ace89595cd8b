package iwf.lab.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.alert.AlertMessage.Receipt;
import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.lab.audio.Phrases;
import iwf.lab.audio.Sound;
import iwf.lab.mcptt.OfferedCall;
import iwf.lab.mcptt.Phone;
import iwf.lab.mcptt.PrivatePhone;
import iwf.lab.p25.RadioCall;
import iwf.lab.radio.Heard;
import iwf.lmr.api.Codec;
import java.time.Duration;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

/** What radios hear of an alert, and of the call that follows an ad hoc one. */
class AlertReachTest extends GatewayFixture {
  private static final String ROSTER =
      """
      groups:
        - id: sip:ems@lmr.example.org
          talkgroups: {p25: 1, repeater: 1}
          members: ["sip:dispatch@mcptt.example.com"]
      users:
        - id: sip:dispatch@mcptt.example.com
          units: {p25: 1000}
          may: [emergency, adhoc-alert, cancel-adhoc-alert]
        - {id: "sip:bob@mcptt.example.com", tags: [north]}
        - {id: "sip:engine5@lmr.example.org", units: {p25: 51}, tags: [north]}
        - {id: "sip:tanker@lmr.example.org", units: {repeater: 5}, tags: [north]}
      """;

  @Test
  void systemsWithNoAlarmMessageGetTheToneAndThatIsDelivery() throws Exception {
    start("amr-wb", ROSTER);
    await(mcptt.alerts().raise(DISPATCH, EMS, null));

    Heard trunked = p25.awaitHeard(PATIENCE);
    assertEquals(1000, trunked.talker().unit());
    assertIsTheTone(trunked);
    p25.awaitEmergencyCall(1, false, PATIENCE);
    assertIsTheTone(testbed.repeater().awaitHeard(PATIENCE));
    gateway.awaitLog("to the radios of ems on p25 is delivered", 1, PATIENCE);
    gateway.awaitLog("to the radios of ems on repeater is delivered", 1, PATIENCE);
    assertEquals(1, gateway.metric("iwf_alerts_active"));
  }

  @Test
  void anAdHocCallReachesPhonesAndRadios() throws Exception {
    start("amr-wb", ROSTER);
    PrivatePhone bob = mcptt.privatePhone("bob");
    await(mcptt.alerts().raiseAdHoc(DISPATCH, "north", null));
    McpttId group = mcptt.alerts().await(Receipt.class, PATIENCE).group();
    assertIsTheTone(p25.awaitHeard(PATIENCE));
    assertIsTheTone(testbed.repeater().awaitHeard(PATIENCE));

    Phone dispatch = mcptt.phone("dispatch", group);
    Future<Void> answered = dispatch.call(GroupType.ADHOC, false);
    OfferedCall phone = bob.awaitCall(PATIENCE);
    phone.answer();
    RadioCall radio = p25.awaitCall(PATIENCE);
    radio.answer();
    await(answered);

    await(dispatch.talk(frames(Phrases.RESPOND, Codec.AMR_WB)));
    assertHeard(DISPATCH, Phrases.RESPOND, phone.awaitHeard(PATIENCE));
    assertHeard(1000, Phrases.RESPOND, radio.awaitHeard(PATIENCE));
    assertWhole(Phrases.RESPOND, testbed.repeater().awaitHeard(PATIENCE));

    await(radio.talk(frames(Phrases.RESPONDING, Codec.IMBE)));
    assertHeard(ENGINE_5, Phrases.RESPONDING, dispatch.awaitHeard(PATIENCE));
    assertHeard(ENGINE_5, Phrases.RESPONDING, phone.awaitHeard(PATIENCE));
    assertWhole(Phrases.RESPONDING, testbed.repeater().awaitHeard(PATIENCE));
  }

  /** Six notes of 200 ms, high and low in turn, even after a vocoder. */
  private static void assertIsTheTone(Heard heard) {
    assertTrue(heard.ended(), "the gateway did not unkey");
    Sound tone = sound(heard.frames()).resample(8000);
    for (int note = 0; note < 6; note++) {
      Duration start = Duration.ofMillis(200L * note + 90);
      short[] middle = tone.slice(start, start.plusMillis(80)).samples();
      double high = strength(middle, 3 * 375);
      double low = strength(middle, 3 * 300);
      assertTrue(note % 2 == 0 ? high > 3 * low : low > 3 * high, note + ": " + high + ", " + low);
    }
  }

  private static double strength(short[] samples, double hertz) {
    double real = 0;
    double imaginary = 0;
    for (int n = 0; n < samples.length; n++) {
      real += samples[n] * Math.cos(2 * Math.PI * hertz * n / 8000);
      imaginary += samples[n] * Math.sin(2 * Math.PI * hertz * n / 8000);
    }
    return Math.hypot(real, imaginary);
  }
}
