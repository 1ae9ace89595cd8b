package iwf.lab.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lab.audio.Phrases;
import iwf.lab.gateway.FreePorts;
import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.ServerGroup;
import iwf.lab.p25.P25System;
import iwf.lab.radio.Heard;
import iwf.lab.site.TimedPacket;
import iwf.lmr.api.Urgency;
import iwf.lmr.testkit.Pcap;
import iwf.lmr.testkit.Samples;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * No capture holds encrypted speech. So other makers' clear calls are given an algorithm, a key id
 * and message indicators, and have their voice scrambled.
 */
class EncryptedP25Test extends GatewayFixture {
  private static final String FAR =
      """
      radios:
        far:
          adapter: p25-issi
          listen: udp://127.0.0.1:%d
          rfss: %s
          home: %s
          peer: udp://127.0.0.1:%d
          encrypted: %s
      """;
  private static final String ROSTER =
      """
      users:
        - {id: "sip:engine5@lmr.example.org", units: {p25: 204, far: 77}}
      groups:
        - {id: "sip:fire1@mcptt.example.com", talkgroups: {p25: 1, far: 7, repeater: 1}}
      """;

  // Block types, and service options.
  private static final int VOICE = 0;
  private static final int KIND = 1;
  private static final int HEADER = 5;
  private static final int EMERGENCY = 0x80;
  private static final int PROTECTED = 0x40;
  private static final byte[] AES_WITH_KEY_7 = {(byte) 0x84, 0, 7};

  private final P25System far = P25System.start();
  private final List<ByteBuffer> toFar = new CopyOnWriteArrayList<>();
  private ServerGroup fire;

  EncryptedP25Test() throws IOException {}

  @AfterEach
  void stopFar() {
    far.close();
  }

  private void start(String farSetting) throws Exception {
    testbed = new Testbed("amr-wb");
    fire = testbed.startMcptt().group("fire1");
    far.onRtp(rtp -> toFar.add(ByteBuffer.allocate(rtp.remaining()).put(rtp).flip()));
    String second =
        FAR.formatted(
            FreePorts.one(), P25System.GATEWAY_NAME, P25System.NAME, far.port(), farSetting);
    startGateway(
        testbed
                .settings()
                .replace("p25-issi\n", "p25-issi\n    encrypted: pass\n")
                .replace("radios:\n", second)
            + ROSTER);
    gateway.awaitLog("talkgroup 7 is registered", 1, PATIENCE);
    awaitAffiliation(1);
  }

  @Test
  void passesUntouchedToAnotherP25SystemAndToNobodyElse() throws Exception {
    start("pass");
    far.delayGrants(Duration.ofMillis(700), true);
    // One has a header word and names its talker late. The other has three frames a packet.
    List<TimedPacket> first = encrypted("issi-field-1", 25000, 0);
    List<TimedPacket> second = encrypted("issi-field-2", 2406, PROTECTED);
    await(p25.replay(1, first));
    Heard heard = far.awaitHeard(PATIENCE);
    assertEquals(
        "77 162 true", heard.talker().unit() + " " + heard.frames().size() + " " + heard.ended());
    await(p25.replay(1, second));
    assertEquals(126, far.awaitHeard(PATIENCE).frames().size());

    List<ByteBuffer> spoken = new ArrayList<>();
    first.forEach(packet -> spoken.add(packet.payload()));
    second.forEach(packet -> spoken.add(packet.payload()));
    assertEquals(hex(spoken, VOICE), hex(toFar, VOICE));
    List<String> headers = hex(toFar, HEADER);
    assertEquals(1, headers.size());
    assertEquals(
        hex(spoken, HEADER).get(0).substring(0, 26) + "0007", headers.get(0).substring(0, 30));
    for (ByteBuffer rtp : toFar) {
      ByteBuffer kind = blocks(rtp, KIND).get(0);
      boolean requestOrProgress = kind.get(0) == 0 || kind.get(0) == 2;
      assertTrue(!requestOrProgress || (kind.get(1) & PROTECTED) != 0);
    }
    assertEquals(2, lost("encrypted"));
    assertTheNextWordsAreTheFirstThatOthersHear();
    assertHeard(77, Phrases.RESPONDING, far.awaitHeard(PATIENCE));
  }

  @Test
  void reachesNobodyUnlessBothSystemsPassItAndTheOperatorIsToldWhy() throws Exception {
    start("refuse");
    await(p25.replay(1, encrypted("issi-field-1", 25000, 0)));
    gateway.awaitLog(ENGINE_5 + " on p25 is not heard: encrypted. The gateway has no", 1, PATIENCE);
    assertEquals(1, lost("encrypted"));
    assertEquals(List.of(), toFar);
    assertTheNextWordsAreTheFirstThatOthersHear();
  }

  @Test
  void itsEmergencyReachesPhonesAndItsWordsTheOtherRadios() throws Exception {
    start("pass");
    await(p25.replay(1, encrypted("issi-field-2", 2406, PROTECTED | EMERGENCY)));
    assertEquals(
        Optional.of("sip:29050.p25@lmr.example.org"),
        fire.awaitUrgency(Urgency.EMERGENCY, PATIENCE).map(Object::toString));
    assertEquals(1, gateway.metric("iwf_alerts_active"));
    Heard heard = far.awaitHeard(PATIENCE);
    // The alert's tone may come first.
    heard = heard.frames().size() == 126 ? heard : far.awaitHeard(PATIENCE);
    assertEquals("126 EMERGENCY", heard.frames().size() + " " + heard.talker().urgency());
  }

  private void assertTheNextWordsAreTheFirstThatOthersHear() throws Exception {
    await(p25.talk(radio(204, Phrases.RESPONDING)));
    assertHeard(ENGINE_5, Phrases.RESPONDING, fire.awaitHeard(PATIENCE));
    assertWhole(Phrases.RESPONDING, testbed.repeater().awaitHeard(PATIENCE));
    assertEquals(1, gateway.metric("iwf_transmissions_total"));
  }

  private double lost(String reason) throws Exception {
    return gateway.metric("iwf_transmissions_lost_total", "reason=\"" + reason + "\"");
  }

  /** The capture's first transmission, with more service options. */
  private static List<TimedPacket> encrypted(String capture, int port, int options) {
    Random random = new Random(1);
    List<TimedPacket> packets = new ArrayList<>();
    for (var datagram : Pcap.read(Samples.path("lmr/" + capture + ".pcap"))) {
      if (datagram.recipient().getPort() != port) {
        continue;
      }
      ByteBuffer rtp = ByteBuffer.wrap(datagram.bytes().clone());
      ByteBuffer kind = blocks(rtp, KIND).get(0);
      kind.put(1, (byte) (kind.get(1) | options));
      blocks(rtp, HEADER).forEach(header -> scramble(header, 0, 9, random).put(9, AES_WITH_KEY_7));
      for (ByteBuffer voice : blocks(rtp, VOICE)) {
        scramble(voice, 1, 11, random);
        if (voice.get(0) == 0x70) {
          voice.put(14, AES_WITH_KEY_7);
        } else if (voice.limit() > 14) {
          scramble(voice, 14, voice.limit() - 15, random);
        }
      }
      packets.add(new TimedPacket(datagram.time(), rtp));
      if (kind.get(0) == 3) {
        break;
      }
    }
    return packets;
  }

  private static ByteBuffer scramble(ByteBuffer block, int from, int length, Random random) {
    byte[] noise = new byte[length];
    random.nextBytes(noise);
    return block.put(from, noise);
  }

  /** Read here, and not by the adapter's parser. */
  private static List<ByteBuffer> blocks(ByteBuffer rtp, int type) {
    List<ByteBuffer> found = new ArrayList<>();
    int count = rtp.get(12) & 0x3f;
    for (int i = 0, at = 13 + 4 * count; i < count; i++) {
      int header = rtp.getInt(13 + 4 * i);
      if ((header >> 24 & 0x7f) == type) {
        found.add(rtp.slice(at, header & 0x3ff));
      }
      at += header & 0x3ff;
    }
    return found;
  }

  private static List<String> hex(List<ByteBuffer> packets, int type) {
    List<String> all = new ArrayList<>();
    for (ByteBuffer rtp : packets) {
      for (ByteBuffer block : blocks(rtp, type)) {
        byte[] octets = new byte[block.limit()];
        block.get(octets);
        all.add(HexFormat.of().formatHex(octets));
      }
    }
    return all;
  }
}
