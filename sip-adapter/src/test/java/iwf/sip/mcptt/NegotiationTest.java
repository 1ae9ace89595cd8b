package iwf.sip.mcptt;

import static iwf.sip.mcptt.Wire.assertHolds;
import static iwf.sip.mcptt.Wire.sdp;
import static iwf.sip.mcptt.Wire.streams;
import static iwf.sip.mcptt.Wire.usualSdp;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.netty.util.NetUtil;
import iwf.core.media.FloorOptions;
import iwf.core.media.LocalMedia;
import iwf.core.media.RemoteMedia;
import iwf.core.media.SpeechFormat;
import iwf.lmr.api.Codec;
import iwf.lmr.testkit.Samples;
import iwf.sip.stack.Sdp;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NegotiationTest {
  private static final int ALL = SpeechFormat.ALL_MODES;
  private static final String AMR_WB = "a=rtpmap:96 AMR-WB/16000";
  private static final InetAddress STAND_IN = new InetSocketAddress("127.0.0.7", 0).getAddress();

  private static PeerDescription.Context context(SpeechFormat... ours) {
    HostNames names =
        new HostNames(
            name -> {
              throw new AssertionError("looked up " + name);
            });
    return new PeerDescription.Context(names, List.of(ours), STAND_IN, false);
  }

  private static PeerDescription offer(String text) throws Rejection {
    return PeerDescription.offer(parse(text), context());
  }

  private static String answer(PeerDescription offer) {
    return new Negotiation(SignallingFixture.MEDIA, false, true).answer(offer).text();
  }

  @Test
  void readsTheOfferAndAnswerOfAnotherImplementation() throws Exception {
    SpeechFormat format = new SpeechFormat(96, Codec.AMR_WB, false, ALL);
    RemoteMedia offer =
        offer(Files.readString(Samples.path("mcptt/sdp/openmcx-client-offer.sdp"))).media();
    assertEquals(new InetSocketAddress("172.21.0.15", 20124), offer.speech());
    assertEquals(format, offer.sendFormat());
    assertEquals(OptionalInt.of((int) 3166165441L), offer.floorOptions().floorSsrc());

    Sdp sdp = parse(Files.readString(Samples.path("mcptt/sdp/openmcx-server-answer.sdp")));
    RemoteMedia answer = PeerDescription.answer(sdp, context(format)).media();
    assertEquals(new InetSocketAddress("172.21.0.13", 5000), answer.floor());
    assertEquals(List.of(format), answer.receiveFormats());
    assertTrue(answer.listening());
  }

  @Test
  void answersEveryLineInOrderWithOneFormatAsItWasOffered() throws Rejection {
    PeerDescription offer =
        offer(
            sdp(
                "m=video 5000 RTP/AVP 31",
                "m=application 4002 UDP MCPTT",
                "m=audio 4000 RTP/AVP 0 98 99 101",
                "a=rtpmap:98 AMR-WB/16000",
                "a=fmtp:98 octet-align=1; crc=1",
                "a=rtpmap:99 amr-wb/16000/1",
                "a=fmtp:99 Mode-Set=0, 1,2; octet-align=1",
                "a=rtpmap:101 telephone-event/16000",
                "m=audio 4004 RTP/AVP 0"));
    SpeechFormat chosen = new SpeechFormat(99, Codec.AMR_WB, true, 0b111);
    assertEquals(
        List.of(new SpeechFormat(0, Codec.PCMU, false, ALL), chosen),
        offer.media().receiveFormats());
    assertEquals(
        List.of(
            "m=video 0 RTP/AVP 31",
            "m=application 20002 udp MCPTT",
            "m=audio 20000 RTP/AVP 99",
            "i=speech",
            "a=rtpmap:99 AMR-WB/16000/1",
            "a=fmtp:99 octet-align=1;mode-set=0,1,2;mode-change-capability=2",
            "a=ptime:20",
            "a=maxptime:240",
            "a=sendrecv",
            "m=audio 0 RTP/AVP 0"),
        streams(answer(offer)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"crc=1", "robust-sorting=1", "interleaving=4", "mode-set=9", "mode-set="})
  void fallsBackToG711FromAnUnusableAmrWb(String fmtp) throws Rejection {
    RemoteMedia media =
        offer(sdp("m=audio 4000 RTP/AVP 96 8", AMR_WB, "a=fmtp:96 " + fmtp)).media();
    assertEquals(Codec.PCMA, media.sendFormat().codec());
    assertNull(media.floor());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "m=audio 4000 RTP/SAVP 0",
        "m=audio 0 RTP/AVP 0",
        "m=audio 4000 RTP/AVP 96\na=rtpmap:96 AMR-WB/16000/2",
        "m=audio 4000 RTP/AVP 96\na=rtpmap:96 AMR/8000",
        "m=audio 4000 RTP/AVP 0\nc=IN IP4 media.example.com",
        "m=audio 4000 RTP/AVP 0\nc=IN IP4 224.2.1.1"
      })
  void refusesAnOfferThatItCannotUse(String stream) {
    assertEquals(
        "unusable_media", assertThrows(Rejection.class, () -> offer(sdp(stream))).reason());
  }

  @ParameterizedTest
  @CsvSource({"20, 240, 1", "60, 240, 3", "100, 40, 2", "10, 10, 1", "1000, 1000, 12", "x, y, 1"})
  void packsAsManyFramesAsAreAskedForAndAllowed(String ptime, String maxptime, int frames)
      throws Rejection {
    String text = sdp("m=audio 4000 RTP/AVP 0", "a=ptime:" + ptime, "a=maxptime:" + maxptime);
    assertEquals(frames, offer(text).media().framesPerPacket());
  }

  @ParameterizedTest
  @CsvSource({
    "sendrecv, true, sendrecv",
    "sendonly, false, recvonly",
    "recvonly, true, sendonly",
    "inactive, false, inactive"
  })
  void mirrorsTheDirectionOfTheSession(String offered, boolean listening, String answered)
      throws Rejection {
    PeerDescription offer = offer(sdp("a=" + offered, "m=audio 4000 RTP/AVP 0"));
    assertEquals(listening, offer.media().listening());
    assertHolds(answer(offer), "a=" + answered);
  }

  @Test
  void neverSendsToTheAddressThatMeansHold() throws Rejection {
    RemoteMedia media = offer(usualSdp().replace("c=IN IP4 127.0.0.1", "c=IN IP4 0.0.0.0")).media();
    assertFalse(media.listening());
    assertEquals(new InetSocketAddress(STAND_IN, 4002), media.floor());
  }

  @Test
  void followsAnAnswerThatStraysFromTheOffer() throws Rejection {
    SpeechFormat ours = SpeechFormats.named("amr-wb");
    Sdp sdp =
        parse(
            sdp(
                "m=audio 4000 RTP/AVP 104",
                "a=rtpmap:104 AMR-WB/16000",
                "a=fmtp:104 octet-align=1"));
    RemoteMedia media = PeerDescription.answer(sdp, context(ours)).media();
    SpeechFormat theirs = new SpeechFormat(104, Codec.AMR_WB, true, ALL);
    assertEquals(theirs, media.sendFormat());
    assertEquals(List.of(theirs, ours), media.receiveFormats());

    Sdp bare = parse(sdp("m=audio 4000 RTP/AVP 96"));
    assertEquals(ours, PeerDescription.answer(bare, context(ours)).media().sendFormat());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mc_queueing;mc_priority=5;mc_granted;mc_ssrc=4294967295",
        "mc_queueing:mc_priority=5:mc_granted:mc_ssrc=4294967295",
        "MC_QUEUEING; mc_priority = 5; mc_queing; mc_granted ;mc_ssrc=4294967295;mc_floor_ssrc=x"
      })
  void readsFloorParametersHoweverTheyAreParted(String fmtp) throws Rejection {
    String text =
        sdp("m=audio 4000 RTP/AVP 0", "m=application 4002 udp MCPTT", "a=fmtp:MCPTT " + fmtp);
    FloorOptions options = offer(text).media().floorOptions();
    assertEquals(
        new FloorOptions(
            true, OptionalInt.of(5), false, true, OptionalInt.of(-1), OptionalInt.empty()),
        options);
    assertEquals(
        "mc_queueing;mc_priority=5;mc_granted;mc_ssrc=4294967295", FloorParameters.write(options));
  }

  @Test
  void speaksIpv6() throws Rejection {
    LocalMedia local =
        new LocalMedia(
            new InetSocketAddress(STAND_IN, 20000),
            new InetSocketAddress(NetUtil.LOCALHOST6, 20002),
            FloorOptions.NONE);
    PeerDescription offer = offer(usualSdp().replace("IP4 127.0.0.1", "IP6 ::1"));
    assertEquals(new InetSocketAddress(NetUtil.LOCALHOST6, 4000), offer.media().speech());
    String answer = new Negotiation(local, false, true).answer(offer).text();
    assertHolds(answer, "s=-\r\nc=IN IP4 127.0.0.7\r\n");
    assertHolds(answer, "udp MCPTT\r\nc=IN IP6 ::1\r\n");
  }

  private static Sdp parse(String text) throws Rejection {
    return Contents.sdp(text);
  }
}
