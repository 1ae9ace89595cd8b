package iwf.core.privatecall;

import iwf.core.floor.Loss;
import iwf.core.floor.Seat;
import iwf.core.journal.CallEnd;
import iwf.core.media.FloorOptions;
import iwf.core.media.McpttPort;
import iwf.core.talk.Talk;
import iwf.core.talk.TalkContext;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A call between a phone and a radio whose floor we run, as its controlling function. */
final class ServedPath extends PrivateFloor implements PhoneParty.RadioPath {
  private final RadioParty radio;
  private final PhoneSeat phone;
  private @Nullable Seat radioSeat;
  private @Nullable Talk radioTalk;

  ServedPath(TalkContext context, PhoneParty phone, RadioParty radio, Consumer<CallEnd> over) {
    super(context, over);
    this.radio = radio;
    this.phone = new PhoneSeat(context, server, phone);
  }

  @Override
  public McpttPort.Events events() {
    return phone;
  }

  @Override
  public FloorOptions answer(FloorOptions offered) {
    return phone.answer(offered);
  }

  @Override
  public boolean upgraded(boolean asksForFloor) {
    return phone.upgraded(asksForFloor);
  }

  @Override
  public void request(Talk talk) {
    radioTalk = talk;
    radioSeat = talk.seatAt(server, true);
    radioSeat.requestLocally();
  }

  @Override
  public void release(Talk talk) {
    if (radioTalk == talk && radioSeat != null) {
      radioTalk = null;
      radioSeat.leave();
    }
  }

  @Override
  public void talkStarted(Seat talker, int ssrc) {
    if (phone.is(talker)) {
      radio.hear(phone.speak(ssrc));
    } else {
      Talk talk = Objects.requireNonNull(radioTalk);
      talk.air();
      phone.hear(talk, ssrc);
    }
  }

  @Override
  public void talkEnded(Seat talker) {
    if (phone.is(talker)) {
      phone.finish();
    } else {
      phone.stopHearing();
    }
  }

  @Override
  public void close() {
    phone.close();
    if (radioTalk != null) {
      radioTalk.lose(Loss.CALL_ENDED);
    }
  }
}
