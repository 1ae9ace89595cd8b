package iwf.core.calls;

import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.media.RadioPort;
import iwf.core.radio.UnitCall;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.PrivateCall;
import java.util.function.Consumer;

/** One radio's end of a private call. */
final class FakeUnit implements UnitCall.Incoming {
  final Stage rig;
  final FakeRadio channel;
  UnitCall.Events events;
  int caller;
  int unit;
  CallTerms terms;
  boolean rang;
  boolean accepted;
  PrivateCall.Refusal refusal;
  boolean hungUp;

  FakeUnit(Stage rig) {
    this.rig = rig;
    this.channel = new FakeRadio(rig, "p25", () -> this.events);
  }

  FakeUnit answers() {
    return does(UnitCall.Events::answered);
  }

  FakeUnit does(Consumer<UnitCall.Events> event) {
    event.accept(events);
    rig.settle();
    return this;
  }

  @Override
  public RadioPort port() {
    return channel;
  }

  @Override
  public void ringing() {
    rang = true;
  }

  @Override
  public void accept(CallTerms agreed) {
    assertTrue(!accepted && refusal == null, "answered twice");
    accepted = true;
    terms = agreed;
  }

  @Override
  public void refuse(PrivateCall.Refusal why) {
    assertTrue(!accepted && refusal == null, "answered twice");
    refusal = why;
  }

  @Override
  public void hangUp() {
    hungUp = true;
  }
}
