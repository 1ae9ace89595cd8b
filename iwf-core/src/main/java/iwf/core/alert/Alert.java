package iwf.core.alert;

import iwf.core.directory.McpttId;
import iwf.lmr.api.Alarm;
import iwf.lmr.api.Alarms.State;
import iwf.lmr.api.Location;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One user's outstanding emergency alert.
 *
 * @param origin null unless a radio raised it
 * @param addressees the users whom it is for, beside the members of a group
 */
public record Alert(
    Subject subject,
    Particulars particulars,
    @Nullable Location location,
    @Nullable Origin origin,
    Control control,
    Addressees addressees) {

  /**
   * Where a radio raised it.
   *
   * @param talkgroup {@link Alarm#AD_HOC} if on none
   */
  public record Origin(String system, int unit, int talkgroup) {}

  /**
   * How it stands with its controlling function.
   *
   * @param group what that function calls the target. It may rename an ad hoc group.
   * @param sentAs whose alert another system takes it for; null until that is settled
   * @param cancelledBy null unless the cancellation is pending
   */
  public record Control(
      State state, McpttId group, @Nullable McpttId sentAs, @Nullable McpttId cancelledBy) {}

  /**
   * Users by name.
   *
   * @param standIns who was told because an ad hoc alert's criteria chose nobody. They stay.
   */
  public record Addressees(List<McpttId> chosen, List<McpttId> standIns) {
    public static final Addressees NONE = new Addressees(List.of(), List.of());

    public Set<McpttId> all() {
      Set<McpttId> all = new LinkedHashSet<>(chosen);
      all.addAll(standIns);
      return all;
    }

    public Addressees with(McpttId user, boolean isChosen) {
      if (chosen.contains(user) == isChosen) {
        return this;
      }
      List<McpttId> next = new ArrayList<>(chosen);
      if (isChosen) {
        next.add(user);
      } else {
        next.remove(user);
      }
      return new Addressees(List.copyOf(next), standIns);
    }
  }

  public static Alert of(McpttId target, News news, @Nullable Origin origin) {
    return new Alert(
        new Subject(target, news.sender()),
        news.particulars(),
        news.indicators().location(),
        origin,
        new Control(State.INITIATED, target, null, null),
        Addressees.NONE);
  }

  public McpttId target() {
    return subject.target();
  }

  public McpttId user() {
    return subject.user();
  }

  public State state() {
    return control.state();
  }

  public boolean isAdHoc() {
    return particulars.isAdHoc();
  }

  public News news() {
    return News.raising(user(), location, particulars);
  }

  public Alert with(State state) {
    return with(new Control(state, control.group(), control.sentAs(), null));
  }

  public Alert with(Addressees addressees) {
    return new Alert(subject, particulars, location, origin, control, addressees);
  }

  public Alert cancelledBy(McpttId by) {
    return with(new Control(State.CANCEL_PENDING, control.group(), control.sentAs(), by));
  }

  public Alert sentAs(McpttId sender) {
    return with(new Control(state(), control.group(), sender, control.cancelledBy()));
  }

  public Alert renamed(McpttId group) {
    return with(new Control(state(), group, control.sentAs(), control.cancelledBy()));
  }

  /** Takes what is newer in a repeat, and forgets nothing that the repeat leaves out. */
  public Alert repeatedAs(Alert repeat) {
    Particulars said = repeat.particulars;
    Particulars next = said.text().isEmpty() ? particulars : particulars.withText(said.text());
    return new Alert(
        subject,
        repeat.location == null ? next : next.withLocationBody(said.locationBody()),
        repeat.location == null ? location : repeat.location,
        repeat.origin == null ? origin : repeat.origin,
        control,
        addressees);
  }

  private Alert with(Control control) {
    return new Alert(subject, particulars, location, origin, control, addressees);
  }
}
