package iwf.lab.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lab.audio.BandMeasure;
import iwf.lab.audio.Phrases;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.Phone;
import iwf.lab.mcptt.PlacedCall;
import iwf.lab.websocket.WebSocketRadios;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Talker;
import iwf.lmr.websocket.wire.Address;
import iwf.lmr.websocket.wire.Event;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

/** Speech between the lab's websocket radios and phones, through the running gateway. */
class WebSocketTest extends GatewayFixture {
  private static final String ROSTER =
      """
      users:
        - {id: "sip:engine5@lmr.example.org", units: {ws: 51}, private_calls: {duplex: true}}
        - {id: "sip:dispatch@mcptt.example.com", units: {ws: 1000}}
      groups:
        - id: sip:ems@lmr.example.org
          talkgroups: {ws: 7}
          members: [sip:dispatch@mcptt.example.com]
      """;

  @Test
  void radiosTalkInAGroupAndInADuplexCallThatEndsWithTheirConnection() throws Exception {
    testbed = new Testbed("amr-wb");
    mcptt = testbed.startMcptt();
    gateway = testbed.startGateway(folder, testbed.settingsWithWebSocket() + ROSTER);
    WebSocketRadios radios = testbed.connectWebSocket();
    Phone phone = mcptt.phone("dispatch", EMS);
    await(phone.affiliate());
    radios.affiliate(7, 51, true);

    await(radios.talk(7, Talker.of(51), frames(Phrases.RESPONDING, Codec.PCM_8K)));
    assertHeard(ENGINE_5, Phrases.RESPONDING, phone.awaitHeard(PATIENCE));
    await(phone.talk(frames(Phrases.RESPOND, Codec.AMR_WB)));
    assertHeard(1000, Phrases.RESPOND, radios.awaitHeard(PATIENCE));

    PlacedCall call =
        mcptt.privatePhone("dispatch").call(ENGINE_5, CallTerms.USUAL.withDuplex(true));
    Event offer = radios.await("call", PATIENCE);
    assertTrue(offer.flag("duplex"));
    radios.send(Address.in(offer).event("answer"));
    await(call.answered());
    Future<?> talking = call.talk(frames(Phrases.RESPOND, Codec.AMR_WB));
    await(radios.talk(Address.in(offer), Talker.of(51), frames(Phrases.DONT_ENTER, Codec.PCM_8K)));
    await(talking);
    assertTrue(
        BandMeasure.of(Phrases.RESPOND.sound(), sound(radios.awaitHeard(PATIENCE).frames()))
            .passes());

    testbed.disconnectWebSocket();
    await(call.ended());
    assertTrue(
        BandMeasure.of(Phrases.DONT_ENTER.sound(), sound(call.awaitHeard(PATIENCE).frames()))
            .passes());
    assertEquals(0, gateway.metric("iwf_radio_keyed"));
    assertFalse(gateway.log().contains(WebSocketRadios.TOKEN));
  }
}
