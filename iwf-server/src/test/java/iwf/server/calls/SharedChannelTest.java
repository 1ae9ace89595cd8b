package iwf.server.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.lmr.api.Channel;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Talker;
import iwf.lmr.api.Transmission;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Two groups on one talkgroup. */
class SharedChannelTest implements Channel {
  private static final Talker URGENT = Talker.of(2).withUrgency(Urgency.EMERGENCY);
  private static final VoiceFrame FRAME = VoiceFrame.lost(Codec.IMBE);

  private final List<String> log = new ArrayList<>();
  private final SharedChannel channel = new SharedChannel();
  private final SharedChannel.Tap home =
      channel.own(logging("home", ChannelEvents.class), up -> log.add("home up"));

  @BeforeEach
  void join() {
    channel.joined(this);
  }

  @Override
  public Transmission transmit(Talker talker, Transmission.Events events) {
    return logging("radio" + talker.unit(), Transmission.class);
  }

  @Override
  public void notHeard() {
    log.add("notHeard");
  }

  @Override
  public void urgencyChanged(Urgency urgency) {
    log.add(urgency.name());
  }

  private <T> T logging(String name, Class<T> type) {
    return type.cast(
        java.lang.reflect.Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              log.add(name + "." + method.getName());
              return null;
            }));
  }

  private SharedChannel.Tap tap(String name, boolean exclusive) {
    return channel.tap(logging(name, ChannelEvents.class), up -> log.add(name + " up"), exclusive);
  }

  private void assertLog(String... expected) {
    assertEquals(List.of(expected), log);
    log.clear();
  }

  @Test
  void aBorrowerJoinsInMidTransmissionAndBothGroupsHearTheRadio() {
    channel.linkChanged(true);
    channel.keyedUp(Talker.of(1));
    SharedChannel.Tap guest = tap("guest", false);
    channel.voice(FRAME);
    guest.notHeard();
    assertLog("home up", "home.keyedUp", "guest up", "guest.keyedUp", "home.voice", "guest.voice");
  }

  @Test
  void aRegroupTakesTheRadiosButNotTheirAffiliationsAndGivesThemBack() {
    channel.keyedUp(Talker.of(1));
    SharedChannel.Tap guest = tap("guest", true);
    channel.voice(FRAME);
    channel.affiliated(1, true);
    assertLog("home.keyedUp", "home.unkeyed", "guest.keyedUp", "guest.voice", "home.affiliated");
    guest.close();
    channel.voice(FRAME);
    assertLog("home.keyedUp", "home.voice");
  }

  @Test
  void onlyAMoreUrgentTalkerTakesTheChannelAndEachTransmissionEndsOnce() {
    SharedChannel.Tap guest = tap("guest", false);
    Transmission first = home.transmit(Talker.of(1), logging("home", Transmission.Events.class));
    guest.transmit(Talker.of(2), logging("guest", Transmission.Events.class)).end();
    assertLog("guest.refused");
    Transmission second = guest.transmit(URGENT, logging("guest", Transmission.Events.class));
    first.send(FRAME);
    first.end();
    second.send(FRAME);
    second.end();
    assertLog("home.refused", "radio1.end", "radio2.send", "radio2.end");
  }

  @Test
  void theRadiosAreToldTheHighestUrgency() {
    SharedChannel.Tap guest = tap("guest", false);
    guest.urgencyChanged(Urgency.EMERGENCY);
    home.urgencyChanged(Urgency.IMMINENT_PERIL);
    guest.close();
    assertLog("EMERGENCY", "IMMINENT_PERIL");
  }
}
