package iwf.lmr.dfsi;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Channel;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.dfsi.wire.Block;
import iwf.lmr.dfsi.wire.Payload;
import iwf.lmr.dfsi.wire.StreamWriter;
import iwf.lmr.dfsi.wire.Word;
import iwf.media.link.Alarm;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keys the station. It grants nothing, and may acknowledge a stream only once voice flows. */
final class Transmitter implements Channel {
  private static final Logger log = LoggerFactory.getLogger(Transmitter.class);

  /** Nothing acknowledges the end of a stream, so it is repeated. */
  private static final int ENDS = 3;

  private static final Duration ACKNOWLEDGEMENT = Duration.ofSeconds(1);

  private final AdapterHost host;
  private final Control control;
  private final BiConsumer<Payload, InetSocketAddress> wire;
  private final int nac;
  private final int talkgroup;
  private final Alarm nextEnd;
  private final Alarm unacknowledged;
  private @Nullable Keying current;

  Transmitter(
      AdapterHost host,
      Control control,
      BiConsumer<Payload, InetSocketAddress> wire,
      int nac,
      int talkgroup) {
    this.host = host;
    this.control = control;
    this.wire = wire;
    this.nac = nac;
    this.talkgroup = talkgroup;
    this.nextEnd = new Alarm(host);
    this.unacknowledged = new Alarm(host);
  }

  @Override
  public Transmission transmit(Talker talker, Transmission.Events events) {
    boolean emergency = talker.urgency() == Urgency.EMERGENCY;
    var call = new Word.LinkControl(false, talkgroup, talker.unit(), emergency, false);
    var keying = new Keying(new StreamWriter(nac, new Word.Header(Word.CLEAR, talkgroup), call));
    if (control.voiceAddress() == null) {
      events.refused(Transmission.Refusal.UNAVAILABLE);
    } else {
      current = keying;
      events.granted();
    }
    return keying;
  }

  void acknowledged() {
    unacknowledged.cancel();
  }

  void close() {
    if (current != null) {
      current.end();
    }
    nextEnd.cancel();
    unacknowledged.cancel();
  }

  /** The voice goes on: a station that had restarted joins it late. */
  private void doubt() {
    log.warn("{}: the station has not acknowledged our transmission", host.systemName());
    control.doubt();
  }

  private void unkey(InetSocketAddress station, int times) {
    wire.accept(Payload.of(Block.Signal.END), station);
    if (times > 1) {
      nextEnd.set(VoiceFrame.DURATION, () -> unkey(station, times - 1));
    }
  }

  private final class Keying implements Transmission {
    private final StreamWriter writer;

    /** Where the last voice went. It is unkeyed there even if the connection has been lost. */
    private @Nullable InetSocketAddress keyed;

    Keying(StreamWriter writer) {
      this.writer = writer;
    }

    @Override
    public void send(VoiceFrame frame) {
      InetSocketAddress station = control.voiceAddress();
      if (current != this || station == null) {
        return;
      }
      if (keyed == null) {
        nextEnd.cancel();
        unacknowledged.set(ACKNOWLEDGEMENT, Transmitter.this::doubt);
        writer.opening().forEach(payload -> wire.accept(payload, station));
      }
      keyed = station;
      wire.accept(writer.voice(frame), station);
    }

    @Override
    public void end() {
      InetSocketAddress station = keyed;
      if (current != this) {
        return;
      }
      current = null;
      if (station != null) {
        writer.padding().forEach(payload -> wire.accept(payload, station));
        unkey(station, ENDS);
      }
    }
  }
}
