package iwf.core.calls;

import static org.junit.jupiter.api.Assertions.assertFalse;

import iwf.core.directory.McpttId;
import iwf.core.media.LocalMedia;
import iwf.core.media.RemoteMedia;
import iwf.core.signalling.Axis;
import iwf.core.signalling.PrivateDialog;
import iwf.core.signalling.PrivateSignalling;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Report;
import iwf.lmr.api.CallTerms;
import java.util.Set;

/** The far end of one private call's MCPTT leg. */
final class FakePhone extends FakePeer implements PrivateDialog {
  PrivateSignalling.Request request;
  boolean rang;
  boolean servesUs;
  CallTerms terms;
  McpttId callee;
  Report report;

  Set<Axis> unsupported;

  FakePhone(Stage rig) {
    super(rig, null);
  }

  static RemoteMedia media(CallTerms terms) {
    RemoteMedia usual = media(terms.callerTalksFirst() ? GRANTED : PLAIN);
    return terms.isDuplex()
        ? new RemoteMedia(ADDRESS, true, usual.sendFormat(), usual.receiveFormats(), 1, null, PLAIN)
        : usual;
  }

  FakePhone answers() {
    events.accepted(media(request.terms().withCallerTalkingFirst(false)));
    rig.settle();
    return this;
  }

  void wants(Axis... axes) {
    ((PrivateSignalling.Events) events).wantsOtherTerms(Set.of(axes));
    rig.settle();
  }

  boolean hasOutcome() {
    return terms != null || refusal != null || unsupported != null;
  }

  @Override
  public boolean isServedByPeer() {
    return servesUs;
  }

  @Override
  public void ringing() {
    rang = true;
  }

  @Override
  public void accept(LocalMedia media, CallTerms agreed, McpttId by, Report given) {
    report = given;
    assertFalse(hasOutcome(), "answered twice");
    terms = agreed;
    callee = by;
    offer = media.floorOptions();
    port = rig.ports.get(rig.ports.size() - 1);
  }

  @Override
  public void refuse(Refusal given) {
    assertFalse(hasOutcome(), "answered twice");
    refusal = given;
  }

  @Override
  public void refuse(CallTerms offered, Set<Axis> axes) {
    assertFalse(hasOutcome(), "answered twice");
    unsupported = axes;
  }
}
