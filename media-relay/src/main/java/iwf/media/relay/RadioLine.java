package iwf.media.relay;

import iwf.core.media.Burst;
import iwf.core.media.Playout;
import iwf.core.media.RadioPort;
import iwf.core.media.Tone;
import iwf.lmr.api.Channel;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import org.jspecify.annotations.Nullable;

/** The speech of one talkgroup, to and from its adapter. */
public final class RadioLine implements RadioPort {
  /** Each in decibels. */
  public record Gains(double fromRadio, double toRadio) {}

  private final RelayContext context;
  private final Channel channel;
  private final Target target;
  private final Inlet inlet;
  private final Outlet outlet = new ToRadio();
  private @Nullable Transmission transmission;

  /**
   * Makes one that is unkeyed.
   *
   * @param channel may be called, and answers, on the group's loop
   */
  public RadioLine(RelayContext context, Channel channel, Codec codec, Gains gains) {
    this.context = context;
    this.channel = channel;
    this.target = new Target(codec, 0, gains.toRadio());
    this.inlet = new Inlet(context, true, gains.fromRadio(), () -> {});
  }

  /** A frame from the radios. The core hears of it first. */
  public void received(VoiceFrame frame) {
    inlet.add(frame);
  }

  @Override
  public Burst capture() {
    return inlet.capture();
  }

  @Override
  public boolean hasTones() {
    return context.vocoders().find(target.codec()).isPresent();
  }

  @Override
  public Burst tone(Tone tone) {
    Recording recording = new Recording(context, false, 0, () -> {});
    Tones.of(tone).forEach(recording::add);
    recording.end();
    return recording;
  }

  @Override
  public Playout play(Burst burst, int from, Runnable drained) {
    return Player.start(context, burst, from, outlet, drained);
  }

  @Override
  public void keyUp(Talker talker, Transmission.Events events) {
    unkey();
    transmission = channel.transmit(talker, events);
  }

  @Override
  public void unkey() {
    if (transmission != null) {
      transmission.end();
      transmission = null;
    }
  }

  @Override
  public void notHeard() {
    channel.notHeard();
  }

  @Override
  public void urgencyChanged(Urgency urgency) {
    channel.urgencyChanged(urgency);
  }

  private final class ToRadio implements Outlet {
    @Override
    public Target target() {
      return target;
    }

    @Override
    public boolean takes(VoiceFrame frame) {
      return frame.codec().equals(target.codec());
    }

    @Override
    public boolean isRadio() {
      return true;
    }

    @Override
    public void send(VoiceFrame frame) {
      if (transmission != null) {
        transmission.send(frame);
      }
    }

    @Override
    public void flush() {}
  }
}
