package iwf.lmr.p25;

import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Channel;
import iwf.lmr.api.Codec;
import iwf.lmr.api.RadioAdapter;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.p25.wire.ControlWord;
import iwf.lmr.p25.wire.PacketType;
import iwf.lmr.p25.wire.Party;
import iwf.lmr.p25.wire.PttPacket;
import iwf.lmr.p25.wire.Rejection;
import iwf.lmr.p25.wire.Sdp;
import iwf.lmr.p25.wire.VoiceBlock;
import iwf.lmr.testkit.FakeHost;
import iwf.lmr.testkit.FakeSettings;
import iwf.lmr.testkit.Recorder;
import iwf.media.rtp.RtpHeader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The adapter on a fake clock, joined to talkgroup 1, with the test playing the home. */
@SuppressWarnings("AddressSelection") // the hosts are literals
final class Bench implements Signalling {
  static final InetSocketAddress HOME_RTP = new InetSocketAddress("127.0.0.2", 25000);
  static final InetSocketAddress ELSEWHERE = new InetSocketAddress("127.0.0.3", 25000);
  static final Sdp HOME_MEDIA = new Sdp(HOME_RTP, 100, Sdp.USUAL_CODEC);
  static final VoiceFrame FRAME = VoiceFrame.of(Codec.IMBE, new byte[11]);
  static final Map<String, String> SETTINGS =
      Map.of(
          "listen", "udp://127.0.0.1:5062",
          "rfss", "f3.001.00001.p25dr",
          "home", "f1.002.00002.p25dr",
          "peer", "udp://home.test:4123");

  final FakeHost host = new FakeHost();
  final Recorder heard = new Recorder();
  final Recorder answers = new Recorder();
  final RadioAdapter adapter;
  final Channel channel;

  /** What the home says to REGISTER for each talkgroup. Without an entry it says nothing. */
  final Map<Integer, Integer> registrar = new HashMap<>(Map.of(1, 200));

  /** What the home says to REGISTER for every unit, and to a query. Null says nothing. */
  Integer unitRegistrar = 200;

  boolean answersQueries = true;
  boolean protectedCalls;

  /** The units that the home has registered with us. */
  final Set<Integer> units = new HashSet<>();

  /** The talkgroups that it has. */
  final Set<Integer> talkgroups = new HashSet<>();

  Duration registrarDelay = Duration.ZERO;
  Duration grantedExpiry = Duration.ofDays(1);

  /** The newest call's events and RTP address. */
  GroupCallEvents call;

  UnitCallEvents unitCall;
  InetSocketAddress ourRtp;
  int sequence = 40000;
  CallTerms radiosTerms = CallTerms.USUAL;

  /** An INVITE of the home's is unfinished. */
  boolean inviting;

  private Consumer<Answer> reinvite;

  private final List<String> sip = new ArrayList<>();
  private Listener listener;

  /** Takes more settings, as keys and values in turn. */
  Bench(String... more) {
    this(true, more);
  }

  Bench(boolean withTalkgroup, String... more) {
    var values = new HashMap<>(SETTINGS);
    for (int i = 0; i < more.length; i += 2) {
      values.put(more[i], more[i + 1]);
    }
    var settings = new FakeSettings(values);
    adapter =
        new IssiAdapter(
            IssiSettings.read(settings),
            (unusedHost, unusedSettings, peer, given) -> {
              listener = given;
              return this;
            });
    assertEquals(Map.of(), settings.faults());
    host.addName("home.test", HOME_RTP.getAddress());
    try {
      adapter.start(host);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    channel = withTalkgroup ? adapter.join(1, heard) : null;
    host.advanceMillis(0);
  }

  /** In a call that the home has set up, with nothing yet to be taken. */
  Bench inCall() {
    homeInvites(1, false);
    send(PttPacket.of(PacketType.HEARTBEAT, 0));
    takeSip();
    host.takeSent();
    return this;
  }

  void homeInvites(int talkgroup, boolean emergency) {
    listener.invited(
        new Invitation() {
          @Override
          public int talkgroup() {
            return talkgroup;
          }

          @Override
          public Sdp media() {
            return HOME_MEDIA;
          }

          @Override
          public boolean isEmergency() {
            return emergency;
          }

          @Override
          public boolean isEncrypted() {
            return protectedCalls;
          }

          @Override
          public Dialog accept(Sdp local, GroupCallEvents events) {
            return dialog("200", local, events);
          }

          @Override
          public void refuse(Rejection rejection) {
            sip.add(String.valueOf(rejection.status()));
          }
        });
  }

  void radioCalls(int caller, int callee) {
    listener.invited(new RadioCall(caller, callee));
  }

  boolean homeQueries(int unit) {
    return listener.queried(Party.unit(unit));
  }

  void homeAnswersReinvite(int status) {
    reinvite.accept(new Answer(status, "status " + status, Duration.ZERO));
  }

  void homeRefuses(int status) {
    call.refused(new Answer(status, "refused", Duration.ZERO));
  }

  void send(PacketType type, int tsn) {
    send(PttPacket.of(type, tsn));
  }

  void send(PttPacket packet) {
    host.deliver(bytes(packet), HOME_RTP, ourRtp);
  }

  /** The home's next datagram, for a test to send as it likes. */
  byte[] bytes(PttPacket packet) {
    ByteBuffer buffer = packet.toBytes(new RtpHeader(false, 100, sequence++, 0, 1));
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(bytes);
    return bytes;
  }

  /** Sends frames {@code from} up to {@code to} of a transmission, 20 ms apart. */
  void talk(int tsn, int unit, int from, int to) {
    for (int index = from; index < to; index++) {
      host.advanceMillis(20);
      send(progress(tsn, unit, index));
    }
  }

  static PttPacket progress(int tsn, int unit, int index) {
    return PttPacket.of(PacketType.PROGRESS, tsn)
        .withTalker(new ControlWord(2, 2, unit, false, 4))
        .withVoice(null, List.of(VoiceBlock.clear(index, FRAME)));
  }

  String takeSip() {
    String taken = String.join(", ", sip);
    sip.clear();
    return taken;
  }

  List<PttPacket> takePackets() {
    List<PttPacket> packets = new ArrayList<>();
    for (var datagram : host.takeSent()) {
      ByteBuffer payload = datagram.payload();
      RtpHeader.read(payload);
      packets.add(PttPacket.read(payload));
    }
    return packets;
  }

  /** The type and TSN of what we have sent, but for the link's heartbeats. */
  String takeFloor() {
    return takePackets().stream()
        .filter(packet -> packet.tsn() != 0)
        .map(packet -> packet.type() + (packet.muted() ? " muted " : " ") + packet.tsn())
        .collect(Collectors.joining(", "));
  }

  @Override
  public void register(Party party, Duration expires, Consumer<Answer> answered) {
    sip.add(
        (expires.isZero() ? "deregister " : "register ") + (party.isUnit() ? party : party.id()));
    Integer status = party.isUnit() ? unitRegistrar : registrar.get(party.id());
    if (Objects.equals(status, 200)) {
      Set<Integer> kept = party.isUnit() ? units : talkgroups;
      var unused = expires.isZero() ? kept.remove(party.id()) : kept.add(party.id());
    }
    if (status != null) {
      host.schedule(
          registrarDelay,
          () -> answered.accept(new Answer(status, "status " + status, grantedExpiry)));
    }
  }

  @Override
  public Dialog invite(int talkgroup, boolean emergency, Sdp local, GroupCallEvents events) {
    return dialog("invite " + talkgroup + (emergency ? " ;e" : ""), local, events);
  }

  @Override
  public void query(Party party, Consumer<Boolean> answered) {
    sip.add("query " + party);
    boolean here = (party.isUnit() ? units : talkgroups).contains(party.id());
    if (unitRegistrar != null && answersQueries) {
      host.execute(() -> answered.accept(here));
    }
  }

  @Override
  public Dialog invite(int caller, int callee, CallTerms terms, Sdp local, UnitCallEvents events) {
    sip.add(caller + " invites " + callee + (terms.urgency() == Urgency.EMERGENCY ? " ;e" : ""));
    unitCall = events;
    ourRtp = local.address();
    return new FakeDialog();
  }

  @Override
  public CompletionStage<Void> close() {
    sip.add("close");
    return CompletableFuture.completedFuture(null);
  }

  @Override
  public void closeWithin(Duration limit) {}

  private Dialog dialog(String message, Sdp local, GroupCallEvents events) {
    sip.add(message);
    call = events;
    ourRtp = local.address();
    return new FakeDialog();
  }

  private class FakeDialog implements Dialog {
    @Override
    public void hangUp() {
      sip.add("hang up");
    }

    @Override
    public boolean mark(boolean emergency, Consumer<Answer> answered) {
      if (!inviting) {
        sip.add(emergency ? "reinvite ;e" : "reinvite ;a");
        reinvite = answered;
      }
      return !inviting;
    }
  }

  private final class RadioCall extends FakeDialog implements UnitInvitation, Answerable {
    private final int caller;
    private final int callee;

    RadioCall(int caller, int callee) {
      this.caller = caller;
      this.callee = callee;
    }

    @Override
    public int caller() {
      return caller;
    }

    @Override
    public int callee() {
      return callee;
    }

    @Override
    public CallTerms terms() {
      return radiosTerms;
    }

    @Override
    public boolean isEncrypted() {
      return protectedCalls;
    }

    @Override
    public Sdp media() {
      return HOME_MEDIA;
    }

    @Override
    public Answerable take(UnitCallEvents events) {
      unitCall = events;
      return this;
    }

    @Override
    public void ring() {
      sip.add("180");
    }

    @Override
    public void accept(Sdp local, CallTerms terms) {
      sip.add("200");
      ourRtp = local.address();
    }

    @Override
    public void refuse(Rejection rejection) {
      sip.add(rejection.label());
    }
  }
}
