package iwf.bench.load;

import static java.nio.charset.StandardCharsets.US_ASCII;

import iwf.bench.Run;
import iwf.lab.gateway.FreePorts;
import iwf.lmr.api.Codec;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Debian's rtpengine, in user space and on loopback, driven by its own control protocol. */
final class Rtpengine implements AutoCloseable {
  private static final String SDP =
      SipText.lines(
          """
      v=0
      o=- 1 1 IN IP4 127.0.0.1
      s=-
      c=IN IP4 127.0.0.1
      t=0 0
      m=audio %d RTP/AVP %s
      a=rtpmap:%<s %s/%d
      """);

  /** The gateway's own mode, 12.65 kbit/s, and no DTX. */
  private static final String TRANSCODE =
      "5:codecd9:transcodel" + text("AMR-WB/16000/1/12650") + "ee";

  private static final int TRIES = 60;

  private final Reactor reactor;
  private final RtpPort talkers;
  private final RtpPort listeners;
  private final InetSocketAddress control;
  private final Daemon daemon;
  private int serial;

  Rtpengine(Run run, Reactor reactor) throws IOException {
    String host = Rig.ownLoopback(2);
    this.reactor = reactor;
    this.talkers = new RtpPort(reactor);
    this.listeners = new RtpPort(reactor);
    this.control = new InetSocketAddress(host, FreePorts.one());
    Path root = Daemon.unpacked("IWF_RTPENGINE");
    var command =
        new ProcessBuilder(
            root.resolve("usr/bin/rtpengine").toString(),
            "--config-file=none",
            "--table=-1",
            "--interface=" + host,
            "--listen-ng=" + host + ":" + control.getPort(),
            "--port-min=20000",
            "--port-max=29999",
            "--timeout=3600",
            "--foreground",
            "--log-stderr");
    command.environment().put("LD_LIBRARY_PATH", Daemon.folderOf(root, "libavcodec.so").toString());
    this.daemon = new Daemon(command, run.folder().resolve("rtpengine.log"));
  }

  /** Sets up calls whose listeners take AMR-WB. */
  Paths paths(int count, Speech speech) throws Exception {
    boolean relayed = speech.codec().equals(Codec.AMR_WB);
    List<Paths.TalkPath> paths = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      String call = "7:call-id" + text("call" + ++serial) + "8:from-tag1:a";
      String offered =
          sdp(talkers, relayed ? Integer.toString(RtpPort.AMR_WB_TYPE) : "0", speech.codec());
      SipText offer = ask("5:offer" + call + (relayed ? "" : TRANSCODE) + offered);
      Matcher type = Pattern.compile("rtpmap:(\\d+) AMR-WB").matcher(offer.text());
      if (!type.find()) {
        throw new IOException("rtpengine cannot encode AMR-WB: " + offer.text());
      }
      SipText answer =
          ask("6:answer" + call + "6:to-tag1:b" + sdp(listeners, type.group(1), Codec.AMR_WB));
      paths.add(
          reactor.call(
              () -> {
                Ear ear = new Ear();
                listeners.connect(offer.media("audio"), ear);
                return new Paths.TalkPath(
                    talkers.connect(answer.media("audio"), new Ear()), List.of(ear), speech);
              }));
    }
    return new Paths(reactor, daemon.handle(), paths);
  }

  private static String sdp(RtpPort port, String type, Codec codec) {
    return "3:sdp" + text(SDP.formatted(port.port(), type, codec.name(), codec.sampleRate()));
  }

  /** In bencode. */
  private static String text(String text) {
    return text.length() + ":" + text;
  }

  /** Repeats the command until it has started and answers. */
  private SipText ask(String command) throws IOException {
    byte[] request = (++serial + " d7:command" + command + "e").getBytes(US_ASCII);
    DatagramPacket reply = new DatagramPacket(new byte[4096], 4096);
    try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      socket.setSoTimeout(500);
      for (int tries = 0; tries < TRIES; tries++) {
        socket.send(new DatagramPacket(request, request.length, control));
        try {
          socket.receive(reply);
        } catch (SocketTimeoutException notYet) {
          continue;
        }
        String text = new String(reply.getData(), 0, reply.getLength(), US_ASCII);
        if (!text.contains("6:result2:ok")) {
          throw new IOException("rtpengine said " + text);
        }
        return new SipText(text);
      }
    }
    throw new IOException("rtpengine does not answer: see rtpengine.log");
  }

  @Override
  public void close() {
    daemon.close();
  }
}
