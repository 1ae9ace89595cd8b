package iwf.core.privatecall;

import iwf.core.floor.Seat;
import iwf.core.journal.CallEnd;
import iwf.core.talk.TalkContext;
import java.util.function.Consumer;

/** A call between two phones whose floor we run. */
final class PhonesFloor extends PrivateFloor {
  final PhoneSeat caller;
  final PhoneSeat callee;

  PhonesFloor(TalkContext context, PhoneParty caller, PhoneParty callee, Consumer<CallEnd> over) {
    super(context, over);
    this.caller = new PhoneSeat(context, server, caller);
    this.callee = new PhoneSeat(context, server, callee);
  }

  @Override
  public void talkStarted(Seat talker, int ssrc) {
    PhoneSeat speaker = caller.is(talker) ? caller : callee;
    PhoneSeat listener = caller.is(talker) ? callee : caller;
    speaker.stopHearing();
    listener.hear(speaker.speak(ssrc), ssrc);
  }

  /** The listener goes on until the talker's last packets have come. */
  @Override
  public void talkEnded(Seat talker) {
    (caller.is(talker) ? caller : callee).finish();
  }
}
