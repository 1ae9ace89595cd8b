package iwf.lab.p25;

import static iwf.lab.p25.P25System.NAME;

import iwf.lab.p25.HomeRfss.Policy;
import iwf.lab.radio.Radios;
import iwf.lab.site.Event.Kind;
import iwf.lab.site.Site;
import iwf.lab.site.TimedPacket;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.p25.wire.ControlWord;
import iwf.lmr.p25.wire.HeaderWord;
import iwf.lmr.p25.wire.PacketType;
import iwf.lmr.p25.wire.PttPacket;
import iwf.lmr.p25.wire.Sdp;
import iwf.lmr.p25.wire.VoiceBlock;
import iwf.media.rtp.RtpHeader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The simulated home's side of one call's RTP: its floor, and the radio that is talking. */
final class Floor {
  static final int GROUP_HOME_SSRC = 1;
  static final int CALLED_HOME_SSRC = 13;
  static final int CALLING_HOME_SSRC = 14;

  private static final int HEARTBEAT_SECONDS = 10;
  private static final int LEVEL = 4;

  /** Far from where captures begin, so that a replay is plainly a new stream. */
  private static final int FIRST_SEQUENCE = 50_000;

  /** Time for the End that was sent before a BYE, and on another socket, to be read. */
  private static final Duration LINGER = Duration.ofMillis(200);

  private final Site site;
  private final Radios radios;
  private final int talkgroup;
  private final int ssrc;
  private final String channel;
  private final Supplier<Policy> policy;
  private final Site.Socket socket;
  private @Nullable InetSocketAddress gateway;
  private @Nullable Radio radio;
  private @Nullable Request request;
  private int lastRequestTsn;
  private int sequence = FIRST_SEQUENCE;
  private int lastRadioTsn = -1;
  private boolean replaying;
  private boolean duplex;

  Floor(Site site, Radios radios, int talkgroup, int ssrc, Supplier<Policy> policy) {
    this.site = site;
    this.radios = radios;
    this.talkgroup = talkgroup;
    this.policy = policy;
    this.ssrc = ssrc;
    this.channel = talkgroup == HeaderWord.NO_GROUP ? "the private call" : "talkgroup " + talkgroup;
    try {
      this.socket = site.open(0, this::received);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Lets the radio and the gateway talk at once. */
  void setDuplex(boolean duplex) {
    this.duplex = duplex;
  }

  Sdp media() {
    return new Sdp(socket.address(), Sdp.USUAL_PAYLOAD_TYPE, Sdp.USUAL_CODEC);
  }

  void connect(InetSocketAddress gateway) {
    this.gateway = gateway;
    beat(PacketType.HEARTBEAT_QUERY);
  }

  boolean isConnected() {
    return gateway != null;
  }

  void talk(Talk talk, CompletableFuture<List<Long>> done) {
    if (radio != null) {
      radio.stop(true);
    }
    if (request != null && talk.talker().isPreemptive()) {
      site.report(Kind.DENIED, request.talker + " is pre-empted");
      request.granted = false;
      request.cancelGrant.run();
      send(PttPacket.of(PacketType.MUTE, request.tsn));
    }
    lastRadioTsn = (lastRadioTsn + 2) & PttPacket.MAX_TSN;
    radio = new Radio(talk, lastRadioTsn, done);
    radio.keyUp();
  }

  void replay(List<TimedPacket> rtp, CompletableFuture<Void> done) {
    replaying = true;
    site.replay(
        rtp,
        packet -> {
          RtpHeader header = RtpHeader.read(packet.duplicate());
          sequence = header == null ? sequence : header.sequence() + 1;
          send(packet);
        },
        () -> {
          replaying = false;
          done.complete(null);
        });
  }

  void close() {
    gateway = null;
    if (radio != null) {
      radio.stop(false);
    }
    site.schedule(LINGER, socket::close);
  }

  private void beat(PacketType type) {
    if (gateway != null) {
      sendHeartbeat(type);
      site.schedule(Duration.ofSeconds(HEARTBEAT_SECONDS), () -> beat(PacketType.HEARTBEAT));
    }
  }

  /** In a replay it would take the sequence number of the capture's next packet. */
  private void sendHeartbeat(PacketType type) {
    if (!replaying) {
      send(PttPacket.of(type, 0).withInterval(HEARTBEAT_SECONDS));
    }
  }

  private void received(ByteBuffer datagram, long arrival) {
    radios.arrived(datagram);
    PttPacket packet = RtpHeader.read(datagram) == null ? null : PttPacket.read(datagram);
    if (packet == null) {
      return;
    }
    if (packet.type() == PacketType.HEARTBEAT_QUERY) {
      sendHeartbeat(PacketType.HEARTBEAT);
    } else if (request != null && packet.tsn() == request.tsn) {
      request.received(packet, arrival);
    } else if (packet.type() == PacketType.REQUEST
        && packet.talker() != null
        && packet.tsn() != lastRequestTsn) {
      arbitrate(packet.tsn(), packet.talker(), packet.isEmergency());
    }
  }

  private void arbitrate(int tsn, ControlWord word, boolean emergency) {
    if (request != null) {
      request.finish(false);
    }
    lastRequestTsn = tsn;
    Talker talker =
        Talker.of(word.unit())
            .withPreemption(word.preemptive())
            .withUrgency(emergency ? Urgency.EMERGENCY : Urgency.NORMAL);
    site.report(Kind.REQUESTED, talker + " asks for " + channel);
    Policy now = policy.get();
    Radio rival = duplex ? null : radio;
    boolean busy = rival != null && (rival.talk.talker().isPreemptive() || !talker.isPreemptive());
    if (now.deny() || busy || (emergency && !now.emergencies())) {
      site.report(Kind.DENIED, talker + " is denied");
      send(PttPacket.of(PacketType.DENY, tsn));
      return;
    }
    if (rival != null) {
      rival.stop(true);
    }
    if (now.withWait()) {
      send(PttPacket.of(PacketType.WAIT, tsn));
    }
    request = new Request(tsn, talker, now.grantDelay());
  }

  private void send(PttPacket packet) {
    int number = sequence++;
    // Like real homes, it does not keep time in the timestamp.
    send(packet.toBytes(new RtpHeader(false, Sdp.USUAL_PAYLOAD_TYPE, number, number, ssrc)));
  }

  private void send(ByteBuffer datagram) {
    if (gateway != null) {
      socket.send(datagram, gateway);
    }
  }

  /** The gateway's transmission. */
  private final class Request {
    final int tsn;
    final Talker talker;
    final Radios.Recording recording;
    final Runnable cancelGrant;
    boolean granted;

    Request(int tsn, Talker talker, Duration grantDelay) {
      this.tsn = tsn;
      this.talker = talker;
      this.recording = radios.record(talkgroup, talker, () -> request = null);
      this.cancelGrant = site.schedule(grantDelay, this::grant);
    }

    void received(PttPacket packet, long arrival) {
      if (packet.type() == PacketType.END) {
        finish(true);
      } else if (granted && packet.type() == PacketType.REQUEST) {
        send(PttPacket.of(PacketType.GRANT, tsn));
      } else if (granted) {
        packet.voice().forEach(block -> recording.add(block.frame(), arrival));
      }
    }

    void finish(boolean ended) {
      request = null;
      cancelGrant.run();
      recording.finish(ended);
    }

    private void grant() {
      granted = true;
      site.report(Kind.GRANTED, talker + " is granted " + channel);
      send(PttPacket.of(PacketType.GRANT, tsn));
    }
  }

  /** A radio's transmission. */
  private final class Radio {
    final Talk talk;
    private final int tsn;
    private final ControlWord word;
    private final CompletableFuture<List<Long>> done;
    private final List<Long> sentAt = new ArrayList<>();
    private final long began = System.nanoTime();

    Radio(Talk talk, int tsn, CompletableFuture<List<Long>> done) {
      this.talk = talk;
      this.tsn = tsn;
      this.done = done;
      Talker talker = talk.talker();
      this.word =
          new ControlWord(NAME.wacn(), NAME.system(), talker.unit(), talker.isPreemptive(), LEVEL);
    }

    void keyUp() {
      site.report(Kind.KEYED, talk.talker() + " keys up on " + channel);
      sendStart();
      scheduleNext();
    }

    void stop(boolean terminated) {
      radio = null;
      int ends = talk.repeated() ? 4 : 1;
      for (int i = 0; terminated && i < ends; i++) {
        send(PttPacket.of(PacketType.END, tsn));
      }
      site.report(Kind.UNKEYED, talk.talker() + (terminated ? " unkeys" : " stops with no unkey"));
      done.complete(List.copyOf(sentAt));
    }

    /** A packet leaves when its last frame has been spoken. */
    private void scheduleNext() {
      int upTo = Math.min(sentAt.size() + talk.framesPerPacket(), talk.frames().size());
      if (upTo == sentAt.size()) {
        stop(talk.terminated());
      } else {
        site.at(began + upTo * VoiceFrame.DURATION.toNanos(), () -> sendVoice(upTo));
      }
    }

    private void sendVoice(int upTo) {
      if (radio != this) {
        return;
      }
      int from = sentAt.size();
      if (talk.repeated() && from % VoiceBlock.SUPERFRAME == 0) {
        sendStart();
      }
      List<VoiceBlock> voice = new ArrayList<>();
      for (int index = from; index < upTo; index++) {
        voice.add(VoiceBlock.clear(index, talk.frames().get(index)));
        sentAt.add(System.nanoTime());
      }
      HeaderWord header = from == 0 ? new HeaderWord(HeaderWord.CLEAR, talkgroup) : null;
      send(
          PttPacket.of(PacketType.PROGRESS, tsn)
              .withTalker(word)
              .withEmergency(talk.marksPackets())
              .withVoice(header, voice));
      scheduleNext();
    }

    private void sendStart() {
      send(PttPacket.of(PacketType.START, tsn).withTalker(word).withEmergency(talk.marksPackets()));
    }
  }
}
