package iwf.lmr.p25;

import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.p25.wire.PacketType;
import iwf.lmr.p25.wire.PttPacket;
import iwf.media.link.Alarm;
import org.jspecify.annotations.Nullable;

/** The gateway's transmission in a group of ours. It is granted once any RFSS listens. */
final class GatewaySpurt implements Spurt, Transmission {
  private final HomeGroup group;
  private final Packer packer;
  private final Events events;
  private final Alarm timeout;
  private boolean granted;

  GatewaySpurt(HomeGroup group, Talker talker, boolean encrypted, Events events) {
    HomeRfss home = group.home;
    this.group = group;
    this.packer =
        new Packer(home.host, home.settings, group.number(), talker, encrypted, group::relay);
    this.events = events;
    this.timeout = new Alarm(home.host);
  }

  Transmission ask() {
    if (group.floor.take(this)) {
      timeout.set(Transmitter.WAIT_TIMEOUT, () -> refuse(Refusal.UNAVAILABLE));
      group.began(this);
    } else {
      events.refused(Refusal.BUSY);
    }
    return this;
  }

  void grant() {
    if (!granted) {
      granted = true;
      timeout.cancel();
      events.granted();
    }
  }

  void refuse(Refusal refusal) {
    end();
    events.refused(refusal);
  }

  @Override
  public void send(VoiceFrame frame) {
    if (granted && group.floor.isHeldBy(this)) {
      packer.add(frame);
    } else {
      group.home.host.dropped("not-granted");
    }
  }

  @Override
  public void end() {
    timeout.cancel();
    if (group.floor.isHeldBy(this)) {
      packer.flush();
      group.floor.leave(this);
    }
  }

  @Override
  public PttPacket start() {
    return packer.packet(PacketType.START, 0);
  }

  @Override
  public boolean comesFrom(@Nullable Leg leg) {
    return false;
  }

  @Override
  public void endEmergency() {
    packer.endEmergency();
  }

  @Override
  public void interrupted() {
    refuse(Refusal.BUSY);
  }
}
