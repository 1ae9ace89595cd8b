package iwf.lab.calls;

import static iwf.lab.calls.GatewayFixture.assertWhole;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import iwf.lab.adapters.AmbeServer;
import iwf.lab.adapters.DmrSystem;
import iwf.lab.audio.Phrases;
import iwf.lab.audio.Sound;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.OfferedCall;
import iwf.lab.mcptt.PlacedCall;
import iwf.lab.mcptt.PrivatePhone;
import iwf.lab.mcptt.ServerGroup;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.dmr.wire.Dmrd;
import iwf.lmr.dmr.wire.Route;
import iwf.lmr.testkit.Pcap;
import iwf.lmr.testkit.Samples;
import iwf.lmr.testkit.SimulatedSystem.Speech;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The gateway is a peer of the DMR system {@code north}, and the master of {@code south}. */
class DmrTest extends GatewayFixture {
  private static final String PATCH =
      """
      users:
        - {id: "sip:engine5@lmr.example.org", name: Engine 5, units: {north: 1001, south: 77}}
      groups:
        - {id: "sip:ops@lmr.example.org", talkgroups: {north: 201, south: 9}}
      """;
  private static final String WITH_PHONES =
      """
      users:
        - {id: "sip:engine5@lmr.example.org", units: {north: 51}}
        - {id: "sip:dispatch@mcptt.example.com", name: Dispatch, units: {north: 1000}}
      groups:
        - {id: "sip:fire1@mcptt.example.com", talkgroups: {north: 1}}
        - {id: "sip:ops@lmr.example.org", talkgroups: {south: 9, repeater: 1}}
      vocoders:
        chips: {vocoder: ambeserver, servers: [%s], wait: 300ms, timeout: 1s}
      """;

  private final DmrSystem north = new DmrSystem(true);
  private final DmrSystem south = new DmrSystem(false);
  private final AmbeServer chip = new AmbeServer();
  private ServerGroup fire;

  DmrTest() throws IOException {}

  private static String radio(String name, DmrSystem system, String more) {
    return system.settings().entrySet().stream()
        .map(key -> key.getKey() + ": " + key.getValue())
        .collect(
            Collectors.joining(
                "\n    ", "  " + name + ":\n    adapter: dmr-homebrew\n    ", more + "\n"));
  }

  private void startBoth(String northKeys, String roster) throws Exception {
    testbed = new Testbed("amr-wb");
    mcptt = testbed.startMcptt();
    north.start();
    String radios = "radios:\n" + radio("north", north, northKeys) + radio("south", south, "");
    gateway =
        testbed.startGateway(folder, testbed.settings().replace("radios:\n", radios) + roster);
    south.start();
    south.awaitReady(9);
    gateway.awaitLog("Radio system north is up", 1, PATIENCE);
    gateway.awaitLog("Radio system south is up", 1, PATIENCE);
  }

  private void startWithPhones() throws Exception {
    startBoth("", WITH_PHONES.formatted(chip.address()));
    awaitAffiliation(1);
    gateway.awaitLog("is ready", 1, PATIENCE);
    fire = mcptt.group("fire1");
  }

  @AfterEach
  void switchOff() {
    north.cutPower();
    south.cutPower();
    chip.close();
  }

  private static List<VoiceFrame> dmr(Phrases phrase) {
    return phrase.sound().encode(AmbeServer.TICKETS);
  }

  private static void assertHeard(Phrases phrase, Speech heard) {
    assertWhole(phrase.sound(), Sound.decode(AmbeServer.TICKETS, heard.frames()));
  }

  /** The silence that stands in while a loaded machine is late is no part of the speech. */
  private static List<String> words(List<VoiceFrame> frames) {
    return frames.stream()
        .map(VoiceFrame::toString)
        .filter(frame -> !frame.endsWith("b9e881526173002a6b"))
        .toList();
  }

  @Test
  void framesPassBitForBitBetweenTwoSystemsWithNoVocoder() throws Exception {
    startBoth("\n    slots: [{talkgroup: 201, slot: 1}]", PATCH);
    byte[] file = Files.readAllBytes(Samples.path("lmr/speech.ambe"));
    List<VoiceFrame> spoken =
        IntStream.range(0, file.length / 9)
            .mapToObj(i -> VoiceFrame.of(Codec.AMBE2, Arrays.copyOfRange(file, 9 * i, 9 * i + 9)))
            .toList();
    await(south.talk(9, Talker.of(77).withName("E5\ncab"), spoken));
    Speech heard = north.awaitHeard();
    assertEquals(words(spoken), words(heard.frames()));
    assertEquals("201 unit 1001 'Engine 5'", heard.talkgroup() + " " + heard.talker());
    gateway.awaitLog(ENGINE_5 + " on south calls itself 'E5?cab'", 1, PATIENCE);

    List<Dmrd> captured =
        Pcap.read(Samples.path("lmr/homebrew-emergency-call.pcap")).stream()
            .filter(packet -> packet.sender().getPort() == 42300)
            .map(packet -> Dmrd.read(packet.payload()))
            .toList();
    await(north.send(captured));
    heard = south.awaitHeard();
    assertEquals(
        words(
            captured.stream()
                .filter(Dmrd::isVoice)
                .flatMap(packet -> packet.burst().frames().stream())
                .toList()),
        words(heard.frames()));
    assertEquals("9 unit 77 'Engine 5', EMERGENCY", heard.talkgroup() + " " + heard.talker());
    gateway.awaitLog("the tone did not go on the air", 1, PATIENCE);
    assertFalse(gateway.log().contains("on south is delivered"));
  }

  @Test
  void carriesAnEncryptedEmergencyAnAliasAndPrivateCalls() throws Exception {
    startWithPhones();
    PrivatePhone dispatch = mcptt.privatePhone("dispatch");
    Route toDispatch = new Route(2, true, 51, 1000);
    await(north.send(DmrSystem.packets(toDispatch, Talker.of(51), false, dmr(Phrases.RESPONDING))));
    OfferedCall phone = dispatch.awaitCall(PATIENCE);
    phone.answer();
    assertHeard(ENGINE_5, Phrases.RESPONDING, phone.awaitHeard(PATIENCE));
    phone.hangUp();
    gateway.awaitLog("ended", 1, PATIENCE);

    PlacedCall placed = dispatch.call(ENGINE_5, CallTerms.USUAL);
    await(placed.answered());
    await(placed.talk(frames(Phrases.RESPOND, Codec.AMR_WB)));
    Speech heard = north.awaitCall().awaitHeard();
    assertHeard(Phrases.RESPOND, heard);
    assertEquals("51 unit 1000 'Dispatch'", heard.talkgroup() + " " + heard.talker());
    placed.hangUp();

    Talker urgent = Talker.of(51).withUrgency(Urgency.EMERGENCY);
    await(
        north.send(
            DmrSystem.packets(
                new Route(2, false, 51, 1), urgent, true, dmr(Phrases.RESPONDING).subList(0, 36))));
    assertEquals(Optional.of(ENGINE_5), fire.awaitUrgency(Urgency.EMERGENCY, PATIENCE));
    gateway.awaitLog(ENGINE_5 + " on north is not heard: encrypted", 1, PATIENCE);
    assertFalse(gateway.log().contains("fire1@mcptt.example.com: " + ENGINE_5 + " talks"));
  }

  @Test
  void anExhaustedPoolOrASilentServerLosesOneTransmissionAloudAndJamsNothing() throws Exception {
    startWithPhones();
    List<VoiceFrame> twice = new ArrayList<>(dmr(Phrases.RESPONDING));
    twice.addAll(dmr(Phrases.RESPONDING));
    var holding = south.talk(9, Talker.of(77), twice);
    gateway.awaitLog("talks on south", 1, PATIENCE);
    await(north.talk(1, Talker.of(51), dmr(Phrases.RESPONDING).subList(0, 36)));
    gateway.awaitLog("every AMBEserver is busy (1 of 1 answer)", 1, PATIENCE);
    await(holding);
    assertWhole(
        Sound.decode(AmbeServer.TICKETS, twice),
        sound(testbed.repeater().awaitHeard(PATIENCE).frames()));

    chip.silent(true);
    await(fire.talk(DISPATCH, frames(Phrases.RESPOND, Codec.AMR_WB).subList(0, 25)));
    gateway.awaitLog("is lost to some listeners: no AMBEserver answers", 1, PATIENCE);
    assertEquals(List.of(), north.awaitHeard().frames(), "it was keyed with silence, and unkeyed");
    assertEquals(2, gateway.metric("iwf_dropped_total", "reason=\"no-vocoder\""));

    chip.silent(false);
    gateway.awaitLog("is ready", 2, PATIENCE);
    await(north.talk(1, Talker.of(51), dmr(Phrases.RESPONDING)));
    assertHeard(ENGINE_5, Phrases.RESPONDING, fire.awaitHeard(PATIENCE));
  }
}
