package iwf.server.store;

import iwf.core.alert.Alert;
import iwf.core.alert.Delivery;
import iwf.core.alert.News;
import iwf.core.alert.Particulars;
import iwf.core.alert.Recipient;
import iwf.core.alert.Subject;
import iwf.core.directory.McpttId;
import iwf.core.emergency.Condition;
import iwf.core.signalling.Indicators;
import iwf.lmr.api.Alarms;
import iwf.lmr.api.Alarms.State;
import iwf.lmr.api.Location;
import iwf.lmr.api.Urgency;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Alerts, deliveries and conditions as rows of their tables, in the order of the columns. */
final class AlertRows {
  private AlertRows() {}

  static List<@Nullable Object> key(Subject subject) {
    return row(subject.target(), subject.user());
  }

  static List<@Nullable Object> key(Delivery.Key key) {
    List<@Nullable Object> row = key(key.subject());
    if (key.recipient() instanceof Recipient.Phone to) {
      row.addAll(row("", 0, to.user()));
    } else if (key.recipient() instanceof Recipient.Talkgroup to) {
      row.addAll(row(to.system(), Alarms.EVERY_UNIT, to.group()));
    } else if (key.recipient() instanceof Recipient.Unit to) {
      row.addAll(row(to.system(), to.unit(), Objects.toString(to.group(), "")));
    }
    return row;
  }

  static List<@Nullable Object> key(McpttId group) {
    return row(group);
  }

  static List<@Nullable Object> values(Alert alert) {
    Particulars said = alert.particulars();
    Location at = alert.location();
    Alert.Origin from = alert.origin();
    Alert.Control control = alert.control();
    List<@Nullable Object> row =
        row(said.scope(), said.criteria(), said.text(), said.organization(), said.alias());
    row.add(said.locationBody());
    row.addAll(at == null ? row(null, null) : row(at.latitude(), at.longitude()));
    row.addAll(from == null ? row(null, 0, 0) : row(from.system(), from.unit(), from.talkgroup()));
    row.addAll(row(control.state(), control.group(), control.sentAs(), control.cancelledBy()));
    row.addAll(row(join(alert.addressees().chosen()), join(alert.addressees().standIns())));
    return row;
  }

  static List<@Nullable Object> values(Delivery delivery) {
    News news = delivery.news();
    if (news == null) {
      return row(delivery.status(), null, null, null, null, null, null, null, null);
    }
    Indicators said = news.indicators();
    return row(
        delivery.status(),
        news.particulars().scope(),
        news.particulars().criteria(),
        news.particulars().text(),
        news.sender(),
        said.emergency(),
        said.imminentPeril(),
        said.alert(),
        said.originatedBy());
  }

  static List<@Nullable Object> values(Condition condition) {
    return row(condition.urgency(), join(condition.declarers()));
  }

  static Alert alert(ResultSet row) throws SQLException {
    String system = row.getString("system");
    return new Alert(
        subject(row),
        new Particulars(
            Particulars.Scope.valueOf(row.getString("scope")),
            row.getString("organization"),
            row.getString("alias"),
            row.getString("criteria"),
            row.getString("text"),
            row.getString("location_body")),
        row.getObject("latitude") == null
            ? null
            : Location.of(row.getDouble("latitude"), row.getDouble("longitude")),
        system == null
            ? null
            : new Alert.Origin(system, row.getInt("unit"), row.getInt("talkgroup")),
        new Alert.Control(
            State.valueOf(row.getString("state")),
            id(row, "known_as"),
            optionalId(row, "sent_as"),
            optionalId(row, "cancelled_by")),
        new Alert.Addressees(split(row.getString("chosen")), split(row.getString("stand_ins"))));
  }

  static Delivery delivery(ResultSet row) throws SQLException {
    return new Delivery(
        new Delivery.Key(subject(row), recipient(row)),
        Delivery.Status.valueOf(row.getString("status")),
        row.getString("sender") == null ? null : news(row));
  }

  static Map.Entry<McpttId, Condition> condition(ResultSet row) throws SQLException {
    return Map.entry(
        id(row, "group_id"),
        new Condition(
            Urgency.valueOf(row.getString("urgency")), split(row.getString("declarers"))));
  }

  private static Subject subject(ResultSet row) throws SQLException {
    return new Subject(id(row, "target"), id(row, "user_id"));
  }

  private static Recipient recipient(ResultSet row) throws SQLException {
    String system = row.getString("system");
    int unit = row.getInt("unit");
    if (system.isEmpty()) {
      return new Recipient.Phone(id(row, "recipient"));
    }
    return unit == Alarms.EVERY_UNIT
        ? new Recipient.Talkgroup(system, id(row, "recipient"))
        : new Recipient.Unit(system, unit, optionalId(row, "recipient"));
  }

  private static News news(ResultSet row) throws SQLException {
    return new News(
        id(row, "sender"),
        Indicators.NONE
            .withEmergency(flag(row, "emergency"))
            .withImminentPeril(flag(row, "imminent_peril"))
            .withAlert(flag(row, "alert"))
            .withOriginatedBy(optionalId(row, "originated_by")),
        Particulars.adHoc(row.getString("criteria"), row.getString("text"))
            .withScope(Particulars.Scope.valueOf(row.getString("scope"))));
  }

  private static @Nullable Boolean flag(ResultSet row, String column) throws SQLException {
    return row.getObject(column) == null ? null : row.getBoolean(column);
  }

  private static McpttId id(ResultSet row, String column) throws SQLException {
    return McpttId.of(row.getString(column));
  }

  private static @Nullable McpttId optionalId(ResultSet row, String column) throws SQLException {
    String text = row.getString(column);
    return text == null || text.isEmpty() ? null : McpttId.of(text);
  }

  /** No MCPTT ID holds a space. */
  private static String join(List<McpttId> ids) {
    return ids.stream().map(McpttId::toString).collect(Collectors.joining(" "));
  }

  private static List<McpttId> split(String ids) {
    return ids.isEmpty() ? List.of() : Stream.of(ids.split(" ", -1)).map(McpttId::of).toList();
  }

  private static List<@Nullable Object> row(@Nullable Object... values) {
    List<@Nullable Object> row = new ArrayList<>();
    for (Object value : values) {
      row.add(value instanceof McpttId || value instanceof Enum ? value.toString() : value);
    }
    return row;
  }
}
