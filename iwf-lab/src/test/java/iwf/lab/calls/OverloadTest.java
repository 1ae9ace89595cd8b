package iwf.lab.calls;

import static iwf.lab.calls.GatewayFixture.assertWhole;
import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Refusal;
import iwf.lab.audio.Phrases;
import iwf.lab.gateway.FreePorts;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.Phone;
import iwf.lab.websocket.WebSocketRadios;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A gateway with room for four calls is offered twelve. */
class OverloadTest extends GatewayFixture {
  private static final int CAPACITY = 4;
  private static final int OFFERED = 3 * CAPACITY;

  private static final String GROUP =
      """
        - id: sip:g%1$d@lmr.example.org
          talkgroups: {ws: %1$d}
          hang_time: 1m
          members: ["sip:phone%1$d@mcptt.example.com"]
      """;

  private final List<Phone> phones = new ArrayList<>();

  private static McpttId group(int number) {
    return McpttId.of("sip:g" + number + "@lmr.example.org");
  }

  /** Ten ports are five pairs, of which one is the reserve. */
  @ParameterizedTest
  @CsvSource({"calls, calls: 4, 40", "talk-paths, talk_paths: 4, 40", "ports, '', 10"})
  void refusesTheRestKeepsCallsCleanAndLetsEmergenciesIn(String shortage, String limit, int ports)
      throws Exception {
    WebSocketRadios radios = start(limit, ports);
    for (Phone phone : phones.subList(0, CAPACITY)) {
      await(phone.call(GroupType.PREARRANGED, false));
    }
    List<VoiceFrame> speech = frames(Phrases.DONT_ENTER, Codec.PCM_8K);
    Future<?> talking = null;
    for (int number = 1; number <= 2; number++) {
      talking = radios.talk(number, Talker.of(number), speech);
    }

    int refused = 0;
    do {
      List<Future<?>> wave = new ArrayList<>();
      phones
          .subList(CAPACITY, OFFERED)
          .forEach(phone -> wave.add(phone.call(GroupType.PREARRANGED, false)));
      wave.forEach(call -> assertRefused(Refusal.NO_RESOURCES, call));
      refused += wave.size();
    } while (!talking.isDone());
    try (PlainSip plain = new PlainSip(testbed.sipPort())) {
      String response =
          plain.ask(plain.invite(plain.call(phones.get(OFFERED - 1).id(), group(OFFERED))));
      assertEquals(500, PlainSip.status(response));
      assertEquals("5", PlainSip.header(response, "Retry-After"));
    }
    assertEquals(
        refused + 1, gateway.metric("iwf_capacity_refused_total", "of=\"" + shortage + '"'));
    for (Phone listener : phones.subList(0, 2)) {
      assertWhole(Phrases.DONT_ENTER.sound(), sound(listener.awaitHeard(PATIENCE).frames()));
    }

    // A phone's emergency, and then a radio's, take the places of the two calls that are silent.
    Phone inTrouble = phones.get(CAPACITY);
    await(inTrouble.declare(Urgency.EMERGENCY));
    await(phones.get(3).callEnded());
    Future<?> phone = inTrouble.talk(frames(Phrases.RESPONDING, Codec.AMR_WB));
    await(
        radios.talk(
            OFFERED,
            Talker.of(7).withUrgency(Urgency.EMERGENCY),
            frames(Phrases.RESPONDING, Codec.PCM_8K)));
    await(phones.get(2).callEnded());
    await(phone);
    assertWhole(Phrases.RESPONDING, radios.awaitHeard(PATIENCE));
    assertWhole(
        Phrases.RESPONDING.sound(), sound(phones.get(OFFERED - 1).awaitHeard(PATIENCE).frames()));
    assertEquals(2, gateway.metric("iwf_calls_ended_total", "cause=\"preempted\""));

    long over = System.nanoTime();
    phones.forEach(Phone::hangUp);
    gateway.awaitMetric("iwf_capacity_used", 0, PATIENCE);
    for (Phone next : phones.subList(CAPACITY + 1, 2 * CAPACITY + 1)) {
      await(next.call(GroupType.PREARRANGED, false));
    }
    System.out.printf(
        "Short of %s: %d calls refused; %d new ones were up %d ms after the end%n",
        shortage, refused, CAPACITY, Duration.ofNanos(System.nanoTime() - over).toMillis());
  }

  private WebSocketRadios start(String limit, int ports) throws Exception {
    testbed = new Testbed("amr-wb");
    mcptt = testbed.startMcptt();
    StringBuilder settings =
        new StringBuilder(
            testbed.settingsWithWebSocket().replace(testbed.mediaPorts(), FreePorts.range(ports)));
    settings.append("limits: {" + limit + "}\ngroups:\n");
    for (int number = 1; number <= OFFERED; number++) {
      settings.append(GROUP.formatted(number));
      phones.add(mcptt.phone("phone" + number, group(number)));
    }
    gateway = testbed.startGateway(folder, settings.toString());
    WebSocketRadios radios = testbed.connectWebSocket();
    for (Phone phone : phones) {
      await(phone.affiliate());
    }
    gateway.awaitMetric("iwf_radio_link_up", 1, PATIENCE, "system=\"ws\"");
    return radios;
  }
}
