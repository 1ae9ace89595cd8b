package iwf.lab.calls;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.lab.gateway.Testbed;
import iwf.lab.mcptt.McpttSystem;
import iwf.schemas.McpttInfo;
import iwf.schemas.XmlEncryption;
import iwf.schemas.XmlKey;
import iwf.schemas.XmlSignatures;
import iwf.security.Kdf;
import iwf.security.SharedKey;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.HexFormat;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** A server that shares an SPK with the running gateway, and what can befall its XML on the way. */
class ProtectedBodiesTest extends GatewayFixture {
  private static final SharedKey SPK = SharedKey.random(SharedKey.Purpose.SPK);
  private static final String SENDER = McpttSystem.IDENTITY.toString();
  private static final String OUR_GROUP =
      """
      groups:
        - {id: "sip:ems@lmr.example.org", talkgroups: {p25: 1}, members: ["sip:dispatch@mcptt.example.com"]}
      """;
  private static final String ALERT =
      """
      <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>\
      <mcptt-request-uri type="Normal"><mcpttURI>sip:ems@lmr.example.org</mcpttURI></mcptt-request-uri>\
      <mcptt-calling-user-id type="Normal"><mcpttURI>sip:dispatch@mcptt.example.com</mcpttURI></mcptt-calling-user-id>\
      <alert-ind type="Normal"><mcpttBoolean>true</mcpttBoolean></alert-ind>\
      </mcptt-Params></mcpttinfo>""";
  private static final String MESSAGE =
      """
      MESSAGE sip:iwf@lmr.example.org SIP/2.0
      Via: SIP/2.0/UDP 127.0.0.1:%d;branch=z9hG4bK%s
      Max-Forwards: 70
      From: <%s>;tag=1
      To: <sip:iwf@lmr.example.org>
      Call-ID: %2$s
      CSeq: 1 MESSAGE
      Accept-Contact: *;+g.3gpp.icsi-ref="urn%%3Aurn-7%%3A3gpp-service.ims.icsi.mcptt";require;explicit
      Content-Type: multipart/mixed;boundary=b
      Content-Length: %d

      """
          .replace("\n", "\r\n");

  @Test
  void aTamperedOrClearBodyIsRefusedAndCounted() throws Exception {
    startDemandingProtection();
    var key = new XmlKey(SPK.id(), Kdf.xmlEncryptionKey(SPK, SENDER));
    String hidden = new String(XmlEncryption.encrypt(ALERT.getBytes(UTF_8), null, key), UTF_8);
    String tampered = hidden.replaceFirst("CipherValue>.{8}", "CipherValue>AAAAAAAA");

    assertRefused(info(tampered) + signatureOf(hidden), 139, "bad_signature");
    assertRefused(info(tampered) + signatureOf(tampered), 140, "encrypted");
    assertRefused(info(hidden), 139, "not_signed");
    assertRefused(info(ALERT) + signatureOf(ALERT), 140, "not_encrypted");
    assertEquals(0, gateway.metric("iwf_alerts_active"));

    send(info(hidden) + signatureOf(hidden)).assertStatus(200);
    assertEquals(1, gateway.metric("iwf_alerts_active"));
  }

  private void startDemandingProtection() throws Exception {
    HexFormat hex = HexFormat.of();
    String link =
        "protect: [xml-encryption, xml-signatures]\nspk: {id: '%08x', key: '%s'}"
            .formatted(SPK.id(), hex.formatHex(SPK.key()));
    testbed = new Testbed("amr-wb");
    startGateway(
        testbed.settings().replace("  county:\n", "  county:\n" + link.indent(4)) + OUR_GROUP);
  }

  private void assertRefused(String parts, int warning, String reason) throws Exception {
    send(parts).assertStatus(403).assertWarning(warning);
    assertEquals(1, gateway.metric("iwf_requests_refused_total", "reason=\"" + reason + "\""));
  }

  private static String info(String xml) {
    return part(McpttInfo.MIME_TYPE + "\r\nContent-ID: <info@test>", xml);
  }

  private static String signatureOf(String xml) {
    var key = new XmlKey(SPK.id(), Kdf.xmlSignatureKey(SPK, SENDER));
    byte[] signatures = XmlSignatures.sign(Map.of("info@test", xml.getBytes(UTF_8)), key);
    return part(XmlSignatures.MIME_TYPE, new String(signatures, UTF_8));
  }

  private static String part(String type, String content) {
    return "--b\r\nContent-Type: " + type + "\r\n\r\n" + content + "\r\n";
  }

  /** Not by SIPp, which rewrites the line ends that a signature covers. */
  private Logged send(String parts) throws IOException {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try (DatagramSocket socket = new DatagramSocket(0, loopback)) {
      String body = parts + "--b--\r\n";
      String head =
          MESSAGE.formatted(socket.getLocalPort(), UUID.randomUUID(), SENDER, body.length());
      byte[] octets = (head + body).getBytes(UTF_8);
      socket.send(new DatagramPacket(octets, octets.length, loopback, testbed.sipPort()));
      socket.setSoTimeout((int) PATIENCE.toMillis());
      DatagramPacket answer = new DatagramPacket(new byte[8192], 8192);
      socket.receive(answer);
      return new Logged(new String(answer.getData(), 0, answer.getLength(), UTF_8));
    }
  }
}
