package iwf.server.calls;

import iwf.core.directory.McpttId;
import iwf.core.group.Group;
import iwf.core.radio.RadioLeg;
import iwf.core.radio.Radios;
import iwf.core.time.Agenda;
import iwf.lmr.api.Channel;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.VoiceFrame;
import iwf.media.relay.RadioLine;
import iwf.server.control.Audio;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** One press of the console's button. To the group it is a radio channel that comes and goes. */
final class ConsoleTalk implements Audio.Microphone, Channel {
  private static final Duration DRAIN_STEP = Duration.ofMillis(40);
  private static final AtomicLong PRESSES = new AtomicLong();

  private final String channel = "console " + PRESSES.incrementAndGet();

  private final HostedGroup<?> hosted;
  private final Monitors monitors;
  private final Audio.Events events;
  private final RadioLine line;
  private final Agenda.Timer drain;

  /** Set on the group's loop while the channel is there. */
  private @Nullable RadioLeg leg;

  private boolean released;

  ConsoleTalk(HostedGroup<?> hosted, Edges edges, Audio.Events events) {
    this.hosted = hosted;
    this.monitors = edges.monitors();
    this.events = events;

    this.line =
        new RadioLine(edges.relayOn(hosted.loop()), this, Codec.PCM_16K, new RadioLine.Gains(0, 0));
    this.drain = hosted.loop().agenda().timer(() -> hosted.post(this::leaveOnceHeard));
    hosted.post(this::press);
  }

  private McpttId id() {
    return hosted.context().profile().id();
  }

  private void press(Group group) {
    Radios radios = group.radios();
    if (!monitors.awaitGrant(id(), events::granted)) {
      events.refused();
      return;
    }
    leg = radios.add(channel, hosted.context().directory().console().name(), line, id());
    leg.linkChanged(true);
    leg.keyedUp(Talker.UNKNOWN);
  }

  @Override
  public void send(VoiceFrame frame) {
    if (!hosted.loop().isOverloaded()) {
      hosted.post(
          group -> {
            if (leg != null && !released) {
              leg.voiceArrived();
              line.received(frame);
            }
          });
    }
  }

  @Override
  public void release() {
    hosted.post(
        group -> {
          if (leg != null && !released) {
            released = true;
            leg.unkeyed();
            monitors.stopAwaitingGrant(id());
            leaveOnceHeard(group);
          }
        });
  }

  private void leaveOnceHeard(Group group) {
    if (Objects.requireNonNull(leg).hasWordsLeft()) {
      drain.start(DRAIN_STEP);
    } else {
      group.radios().remove(channel);
    }
  }

  @Override
  public void notHeard() {
    events.refused();
  }

  /** The console hears the group as a listener, so what is played to this channel goes nowhere. */
  @Override
  public Transmission transmit(Talker talker, Transmission.Events answers) {
    hosted.loop().execute(answers::granted);
    return SharedChannel.NEVER_KEYED;
  }
}
