package iwf.lmr.websocket;

import iwf.lmr.api.Abilities.Feature;
import iwf.lmr.api.Outcome;
import iwf.lmr.api.RadioControl;
import iwf.lmr.websocket.wire.Event;
import iwf.lmr.websocket.wire.Fields;

/** A dispatcher's requests of one radio, and what radios report of themselves. */
final class RemoteControl implements RadioControl {
  private final Requests requests;

  RemoteControl(Link link, Requests requests, RadioControl.Listener listener) {
    this.requests = requests;
    int maxUnit = link.abilities().maxUnit();
    if (link.abilities().has(Feature.LOCATION)) {
      link.dispatcher()
          .on(
              "location",
              event -> listener.located(event.number("unit", 1, maxUnit), Fields.location(event)));
    }
  }

  @Override
  public void locate(int unit, Outcome outcome) {
    requests.ask(request("locate", unit), outcome);
  }

  @Override
  public void select(int unit, int talkgroup, Outcome outcome) {
    requests.ask(request("select", unit).with("talkgroup", talkgroup), outcome);
  }

  @Override
  public void callGroup(int unit, int talkgroup, boolean tellUser, Outcome outcome) {
    requests.ask(
        request("call-group", unit).with("talkgroup", talkgroup).with("tellUser", tellUser),
        outcome);
  }

  @Override
  public void callUnit(int unit, int callee, boolean tellUser, Outcome outcome) {
    requests.ask(
        request("call-unit", unit).with("callee", callee).with("tellUser", tellUser), outcome);
  }

  @Override
  public void bindAlias(int unit, String alias, int talkgroup, boolean bound, Outcome outcome) {
    requests.ask(
        request("bind-alias", unit)
            .with("alias", alias)
            .with("talkgroup", talkgroup)
            .with("bound", bound),
        outcome);
  }

  private static Event request(String type, int unit) {
    return Event.of(type).with("unit", unit);
  }
}
