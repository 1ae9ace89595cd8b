package iwf.lmr.p25;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Codec;
import iwf.lmr.api.PrivateCall;
import iwf.lmr.api.PrivateCalls;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.testkit.Datagram;
import iwf.lmr.testkit.Pcap;
import iwf.lmr.testkit.Recorder;
import iwf.lmr.testkit.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** We take the place of the caller's serving RFSS in a captured call, and then of the callee's. */
class UnitSipTest extends SipFixture {

  private static final int CALLER = 0x21;
  private static final int CALLEE = 0x34;
  private static final CallTerms CAPTURED = CallTerms.USUAL.withDuplex(true).withManualAnswer(true);

  private PrivateCalls calls;
  private PrivateCall.Incoming incoming;
  private String offered = "";

  UnitSipTest() throws IOException {}

  @Test
  void registersAUnitAndDeregistersIt() throws Exception {
    String register = serve("f2.001.00001.p25dr", "f1.002.00002.p25dr", 0x12);
    assertEquals(form(captured("unit-registration", "REGISTER")), form(register));
    var unused = adapter.stop();
    String farewell = receive();
    assertEquals("0", header(farewell, "Expires"));
    assertEquals(header(register, "Call-ID"), header(farewell, "Call-ID"));
    host.advanceMillis(1000);
  }

  @Test
  void callsAsTheCapturedCallerDoes() throws Exception {
    assertEquals(form(message(2)), form(serveCaller()));
    PrivateCall call = calls.call(CALLER, CALLEE, CAPTURED, heard);
    String invite = receive();
    Set<String> theirs = form(message(5).replace("Priority: 1", "Priority: 4"));
    theirs.add("c-initrans:0");
    assertEquals(theirs, form(invite));

    answer(invite, message(10));
    assertEquals(form(message(11)), form(receive()));
    assertEquals("answered", heard.story());

    // Their heartbeat query and Grant; our heartbeat, Request, voice and End.
    Datagram query = host.takeSent().get(0);
    List<Datagram> fromHome = rtp(25010);
    host.deliver(
        fromHome.get(0).bytes(), /* sender= */ query.recipient(), /* recipient= */ query.sender());
    Transmission transmission = call.transmit(Talker.of(CALLER), new Recorder());
    host.deliver(
        fromHome.get(1).bytes(), /* sender= */ query.recipient(), /* recipient= */ query.sender());
    byte[] speech = Files.readAllBytes(Samples.path("lmr/speech.imbe"));
    for (int at = 0; at < speech.length; at += 11) {
      transmission.send(VoiceFrame.of(Codec.IMBE, Arrays.copyOfRange(speech, at, at + 11)));
    }
    transmission.end();
    assertEquals(layouts(rtp(25000)), layouts(host.takeSent()));

    call.hangUp();
    String bye = receive();
    assertEquals(firstLine(message(11)).replace("ACK", "BYE"), firstLine(bye));
    assertEquals(routes(message(11)), routes(bye));
  }

  @Test
  void answersAndListensAsTheCapturedCalleeDoes() throws Exception {
    assertEquals(form(message(1)), form(serveCallee()));
    send(message(7));
    assertEquals("SIP/2.0 100 Trying", firstLine(receive()));
    assertEquals("33 calls 52: duplex, manual answer", offered);
    incoming.ringing();
    assertEquals("SIP/2.0 180 Ringing", firstLine(receive()));
    incoming.accept(CAPTURED);
    String ok = receive();
    Set<String> theirs = form(message(8));
    theirs.add("c-initrans:0");
    assertEquals(theirs, form(ok));

    send(withHeader(message(19), "To", ok));
    Datagram query = host.takeSent().get(0);
    host.replay(rtp(25004), /* sender= */ query.recipient(), /* recipient= */ query.sender());
    assertEquals("unit 33, 168 voice, unkeyed", heard.story());
    assertEquals("a5da60fdaaf06a6a", heard.digest());
    assertEquals(layouts(rtp(25006)), layouts(host.takeSent()));
    assertEquals(List.of(), host.drops());

    incoming.hangUp();
    String bye = receive();
    // The fake clock may have outrun the ACK, so that the 200 was repeated.
    while (bye.startsWith("REGISTER") || bye.equals(ok)) {
      bye = receive();
    }
    assertEquals(
        "BYE sip:00001001000021@f1.002.00002.p25dr;user=TIA-P25-SU SIP/2.0", firstLine(bye));
    assertEquals(List.of(header(ok, "Record-Route").split(",", -1)), routes(bye));
  }

  @ParameterizedTest
  @CsvSource({
    "403, 13, false, NOT_ALLOWED",
    "403, 1D, false, NOT_ALLOWED",
    "403, 15, false, UNREACHABLE",
    "403, 17, false, NOT_ALLOWED",
    "403, 1C, false, FAILED",
    "403, 2C, false, FAILED",
    "404, 1F, false, UNREACHABLE",
    "404, 20, false, UNREACHABLE",
    "404, 23, false, UNREACHABLE",
    "486, 29, false, BUSY",
    "486, 2A, true, DECLINED",
    "486, none, false, BUSY",
    "603, 28, false, BUSY",
    "603, none, true, DECLINED",
    "606, A, false, FAILED",
    "606, B, false, FAILED",
    "480, none, false, UNREACHABLE",
    "480, none, true, NO_ANSWER",
    "302, none, false, FAILED"
  })
  void understandsARefusal(int status, String code, boolean rang, String meaning) throws Exception {
    serveCaller();
    calls.call(CALLER, CALLEE, CAPTURED, heard);
    String invite = receive();
    if (rang) {
      answer(invite, response(183, "55"));
      answer(invite, response(180, "none"));
    }
    answer(invite, response(status, code));
    assertTrue(receive().startsWith("ACK"));
    assertEquals((rang ? "ringing, " : "") + "call refused " + meaning, heard.story());
    assertEquals(Set.of(), host.openSockets());
  }

  @ParameterizedTest
  @CsvSource({
    "BUSY, 486, 29",
    "NO_ANSWER, 486, 29",
    "DECLINED, 486, 2A",
    "UNREACHABLE, 404, 23",
    "NOT_ALLOWED, 403, 16",
    "FAILED, 606, B"
  })
  void wordsARefusal(PrivateCall.Refusal refusal, int status, String code) throws Exception {
    serveCallee();
    send(message(7));
    assertEquals("SIP/2.0 100 Trying", firstLine(receive()));
    incoming.refuse(refusal);
    assertRefusal(status, code);
  }

  @ParameterizedTest
  @CsvSource({
    "c-resavail:1, c-p:1       , 403, 2B",
    "00001001000021, 00001002000021, 404, 1E",
    "00001001000034, 00001002000034, 404, 1F",
    "00001001000034, 00001001000035, 404, 23"
  })
  void refusesUnasked(String good, String bad, int status, String code) throws Exception {
    serveCallee();
    send(inviteWith(good, bad));
    assertRefusal(status, code);
    assertEquals("", offered);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          x:0   | x:0   | x:0     | caller first, manual answer
          c-i:1 | C-D:0 | c-prf:0 | callee first, automatic answer
          c-i:0 | c-d:1 | c-prf:1 | duplex, manual answer
          """)
  void readsShortAndMissingTerms(String first, String duplex, String check, String terms)
      throws Exception {
    serveCallee();
    send(inviteWith("c-initrans:0", first, "c-duplex:1", duplex, "c-pref:1", check));
    assertEquals("SIP/2.0 100 Trying", firstLine(receive()));
    assertEquals("33 calls 52: " + terms, offered);
  }

  @Test
  void putsAnEncryptedEmergencyThrough() throws Exception {
    serveCallee();
    send(inviteWith("c-resavail:1", "c-p:1", "Priority: 1;a", "Priority: 1;e"));
    assertEquals("SIP/2.0 100 Trying", firstLine(receive()));
    assertTrue(offered.startsWith("33 calls 52") && offered.contains("EMERGENCY"), offered);
  }

  private void assertRefusal(int status, String code) throws InterruptedException {
    String refusal = receive();
    assertTrue(refusal.startsWith("SIP/2.0 " + status), refusal);
    String warning = "399 f4.001.00001.p25dr \"TIA-P25-ISSI-" + code + ":";
    assertTrue(header(refusal, "Warning").startsWith(warning), refusal);
    assertEquals(Set.of(), host.openSockets());
  }

  private String serveCaller() throws Exception {
    return serve("f1.002.00002.p25dr", "f2.001.00001.p25dr", CALLER);
  }

  private String serveCallee() throws Exception {
    return serve("f4.001.00001.p25dr", "f3.001.00001.p25dr", CALLEE);
  }

  /** Returns the unit's REGISTER, which has been accepted. */
  private String serve(String ourName, String homeName, int unit) throws Exception {
    open(ourName, homeName);
    calls =
        adapter.privateCalls(
            (caller, callee, terms, call) -> {
              offered = caller + " calls " + callee + ": " + terms;
              incoming = call;
              return heard;
            });
    calls.standFor(unit);
    String query = receive();
    String register = receive();
    answer(register, captured("unit-registration", "SIP/2.0 200"));
    host.runUntil(host::isLinkUp);
    answer(query, captured("unit-registration", "SIP/2.0 200"));
    return register;
  }

  /** Takes text and its replacement in turn. Padding keeps the Content-Length true. */
  private static String inviteWith(String... changes) {
    String invite = message(7);
    for (int i = 0; i < changes.length; i += 2) {
      String padding = " ".repeat(changes[i].length() - changes[i + 1].length());
      invite = invite.replace(changes[i], changes[i + 1] + padding);
    }
    return invite;
  }

  private static String response(int status, String code) {
    String ok = message(10);
    return ok.substring(0, ok.indexOf("Record-Route")).replace("200 OK", status + " Reason")
        + (code.equals("none") ? "" : "Warning: 399 f2 \"TIA-P25-ISSI-" + code + ": why\"\r\n")
        + "Content-Length: 0\r\n\r\n";
  }

  /** As {@link #essentials}, with a line for each Via and Route. NIST omits {@code received}. */
  private static Set<String> form(String message) {
    String lines =
        message.replace(",SIP/2.0/", "\r\nVia: SIP/2.0/").replace(";received=127.0.0.1", "");
    if (!lines.contains("Record-Route")) {
      lines = lines.replace(",<sip:", "\r\nRoute: <sip:");
    }
    return new TreeSet<>(essentials(lines));
  }

  private static List<String> routes(String message) {
    return message
        .lines()
        .filter(line -> line.startsWith("Route: "))
        .flatMap(line -> Arrays.stream(line.substring("Route: ".length()).split(",", -1)))
        .toList();
  }

  /** Each kind of packet: its payload type, SSRC, signal bit, type, options and other blocks. */
  private static Set<String> layouts(List<Datagram> datagrams) {
    Set<String> layouts = new TreeSet<>();
    for (Datagram datagram : datagrams) {
      String hex = datagram.hex();
      int blocks = datagram.bytes()[12] & 0x3F;
      Set<String> types = new TreeSet<>();
      for (int block = 0; block < blocks; block++) {
        types.add(hex.substring(26 + 8 * block, 28 + 8 * block));
      }
      String first = hex.substring(26 + 8 * blocks, 30 + 8 * blocks);
      layouts.add(hex.substring(0, 4) + " " + hex.substring(16, 25) + " " + first + " " + types);
    }
    return layouts;
  }

  private static List<Datagram> rtp(int senderPort) {
    return capture().stream().filter(each -> each.sender().getPort() == senderPort).toList();
  }

  /** By its frame number. */
  private static String message(int number) {
    return new String(capture().get(number - 1).bytes(), UTF_8);
  }

  private static List<Datagram> capture() {
    return Pcap.read(Samples.path("lmr/issi-private-call.pcap"));
  }
}
