package iwf.sip.stack;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import iwf.lmr.testkit.Datagram;
import iwf.lmr.testkit.Pcap;
import iwf.lmr.testkit.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.text.ParseException;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MessageParserTest {
  private static byte[] sample(String name) throws IOException {
    return Files.readAllBytes(Samples.path("sip-rfc4475/" + name + ".dat"));
  }

  @ParameterizedTest
  @CsvSource({
    "wsinv, 9, 150",
    "intmeth, 139122385, 0",
    "esc01, 234234, 150",
    "escnull, 14398234, 0",
    "esc02, 29344, 0",
    "lwsdisp, 60, 0",
    "longreq, 3882340, 150",
    "dblreq, 8, 0",
    "semiuri, 8, 0",
    "transports, 60, 0",
    "mpart01, 1, 553",
    "unreason, 35, 154",
    "noreason, 35, 0"
  })
  void readsTheValidMessagesOfRfc4475(String name, long cseq, int bodyLength) throws Exception {
    MessageParser.Parsed parsed = MessageParser.datagram(sample(name));
    assertNull(parsed.fault());
    assertEquals(cseq, parsed.message().cseq());
    assertEquals(bodyLength, parsed.message().content().length);
  }

  @Test
  void readsFoldedHeaders() throws Exception {
    SipMessage message = MessageParser.datagram(sample("wsinv")).message();
    assertEquals("390skdjuw", message.branch());
    assertEquals("1918181833n", message.toTag());
    assertEquals("98asjd8", message.fromTag());
    assertEquals("jdrosen", message.address("Contact").orElseThrow().uri().user());
  }

  @ParameterizedTest
  @ValueSource(strings = {"field-1", "field-2", "field-3", "private-call", "unit-registration"})
  void readsEveryMessageOfRealPeers(String capture) throws ParseException {
    List<byte[]> messages =
        Pcap.read(Samples.path("lmr/issi-" + capture + ".pcap")).stream()
            .map(Datagram::bytes)
            .filter(octets -> new String(octets, ISO_8859_1).contains("SIP/2.0"))
            .toList();
    assertFalse(messages.isEmpty());
    for (byte[] message : messages) {
      assertNull(MessageParser.datagram(message).fault());
    }
  }

  private static SipMessage read(String headers) throws ParseException {
    return MessageParser.datagram(("OPTIONS sip:a@b SIP/2.0\r\n" + headers).getBytes(UTF_8))
        .message();
  }

  @Test
  void keepsWhatJainSipWouldLose() throws ParseException {
    SipMessage message =
        read(
            """
            Via: SIP/2.0/UDP
             a.p25dr
            Via: not one
            a: *;one
            a: *;two
            Min-Expires: 4294967295
            Subscription-State: active;expires=4294967295\
            """);
    assertEquals(List.of("SIP/2.0/UDP a.p25dr", "not one"), message.list("Via"));
    assertEquals(List.of("*;one", "*;two"), message.list("Accept-Contact"));
    assertEquals(4294967295L, message.number("Min-Expires").orElseThrow());
    assertEquals("active;expires=4294967295", message.header("Subscription-State").orElseThrow());
  }

  @Test
  void reachesTheEndOfAViaCommentThatEscapesItsLineFeed() throws ParseException {
    assertEquals("1", read("Via: SIP/2.0/UDP a;branch=1 (\\\r\n\r\n").branch());
  }

  @Test
  void refusesAViaTooLongToParseQuickly() {
    assertThrows(ParseException.class, () -> read("Via: a/b/c d" + ",a/b/c d".repeat(300)));
  }

  @Test
  void keepsTheBinaryPartOfRfc4475() throws Exception {
    byte[] whole = sample("mpart01");
    List<BodyPart> parts = MessageParser.datagram(whole).message().parts();
    assertEquals("Hello", parts.get(0).text());
    String text = new String(whole, ISO_8859_1);
    int start = text.indexOf("\r\n\r\n", text.indexOf("application/octet-stream")) + 4;
    assertArrayEquals(
        text.substring(start, text.lastIndexOf("\r\n--7a9cbec02ceef655--")).getBytes(ISO_8859_1),
        parts.get(1).content());
  }

  @Test
  void carriesEveryOctetThroughAMultipartBody() throws ParseException {
    byte[] octets = new byte[258];
    for (int i = 0; i < 256; i++) {
      octets[i] = (byte) i;
    }
    octets[256] = '\r';
    octets[257] = '\n';
    BodyPart binary = new BodyPart("application/octet-stream", octets);
    List<BodyPart> parts = Multipart.split(Multipart.join("a boundary", List.of(binary, binary)));
    assertEquals(2, parts.size());
    assertArrayEquals(octets, parts.get(1).content());
    assertThrows(
        ParseException.class,
        () -> Multipart.split(Multipart.join(Collections.nCopies(33, binary))));
  }

  @Test
  void keepsAPartThatHasNoType() throws ParseException {
    BodyPart part =
        Multipart.split(BodyPart.text("multipart/mixed;boundary=b", "--b\r\n\r\ng-p:1\r\n--b--"))
            .get(0);
    assertEquals("", part.contentType());
    assertEquals("g-p:1", part.text());
  }

  @Test
  void cutsAStreamWhereverItIsSplit() throws Exception {
    EmbeddedChannel channel = new EmbeddedChannel(new StreamDecoder());
    for (byte[] piece : List.of(sample("mpart01"), "\r\n\r\n".getBytes(UTF_8), sample("wsinv"))) {
      for (byte octet : piece) {
        channel.writeInbound(Unpooled.wrappedBuffer(new byte[] {octet}));
      }
    }
    assertEquals(553, channel.<SipMessage>readInbound().content().length);
    assertEquals(StreamDecoder.KeepAlive.PING, channel.readInbound());
    assertEquals(150, channel.<SipMessage>readInbound().content().length);
  }

  @Test
  void letsNoValueStartAHeader() {
    SipRequest request = StackFixture.outgoing("MESSAGE").add("Subject", "a\r\nRoute: <sip:x>");
    assertFalse(new String(request.via("SIP/2.0/UDP a").encode(), UTF_8).contains("\nRoute"));
  }

  @Test
  void survivesDamagedMessages() throws IOException {
    Random random = new Random(4475);
    int usable = 0;
    for (String name : List.of("wsinv", "intmeth", "esc01", "mpart01", "unreason")) {
      byte[] original = sample(name);
      for (int i = 0; i < 2000; i++) {
        byte[] damaged = original.clone();
        for (int n = random.nextInt(6); n >= 0; n--) {
          damaged[random.nextInt(damaged.length)] =
              (byte) (random.nextBoolean() ? random.nextInt(256) : "<>\";:,@[ \n".charAt(i % 10));
        }
        try {
          MessageParser.Parsed parsed = MessageParser.datagram(damaged);
          if (parsed.fault() == null) {
            parsed.message().from();
            parsed.message().to();
            parsed.message().address("Contact");
            parsed.message().parts();
            usable++;
          }
        } catch (ParseException refused) {
          // The one way in which parsing may fail.
        }
      }
    }
    assertTrue(usable > 1000 && usable < 10_000, "usable: " + usable);
  }
}
