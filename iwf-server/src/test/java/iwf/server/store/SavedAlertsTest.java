package iwf.server.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.alert.Alert;
import iwf.core.alert.AlertStore.Batch;
import iwf.core.alert.AlertStore.Saved;
import iwf.core.alert.Delivery;
import iwf.core.alert.Delivery.Status;
import iwf.core.alert.News;
import iwf.core.alert.Particulars;
import iwf.core.alert.Recipient;
import iwf.core.alert.Subject;
import iwf.core.directory.McpttId;
import iwf.core.emergency.Condition;
import iwf.core.signalling.Indicators;
import iwf.lmr.api.Location;
import iwf.lmr.api.Urgency;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class SavedAlertsTest extends StateFolder {
  private static final McpttId EMS = McpttId.of("sip:ems@lmr.example.org");
  private static final McpttId UNIT = McpttId.of("sip:51@lmr.example.org");
  private static final McpttId CHIEF = McpttId.of("sip:chief@mcptt.example.com");
  private static final Subject SUBJECT = new Subject(EMS, UNIT);
  private static final Particulars ON_GROUP = Particulars.of(Particulars.Scope.GROUP);

  private static Delivery delivery(Recipient to, Status status, @Nullable News news) {
    return new Delivery(new Delivery.Key(SUBJECT, to), status, news);
  }

  private void write(Saved rows, boolean present) throws Exception {
    Batch batch = Batch.empty();
    rows.alerts().forEach(one -> batch.alerts().put(one.subject(), optional(one, present)));
    rows.deliveries().forEach(one -> batch.deliveries().put(one.key(), optional(one, present)));
    rows.conditions().forEach((id, one) -> batch.conditions().put(id, optional(one, present)));
    try (Database database = open()) {
      CompletableFuture<Boolean> stored = new CompletableFuture<>();
      new SavedAlerts(database, Runnable::run).write(batch, stored::complete);
      assertTrue(stored.get(20, SECONDS));
    }
  }

  private static <T> Optional<T> optional(T row, boolean present) {
    return present ? Optional.of(row) : Optional.empty();
  }

  private Saved load() throws IOException {
    try (Database database = open()) {
      return new SavedAlerts(database, Runnable::run).load();
    }
  }

  @Test
  void everythingComesBackAsItWasAndGoesWhenRemoved() throws Exception {
    Particulars said =
        new Particulars(Particulars.Scope.AD_HOC, "Org", "sip:a@b", "x,y", "'; DROP \n é", "<l/>");
    Alert full =
        Alert.of(
                EMS,
                News.raising(UNIT, Location.of(-1.25, -0.0001), said),
                new Alert.Origin("ws", 51, 0))
            .with(new Alert.Addressees(List.of(CHIEF, UNIT), List.of(EMS)))
            .sentAs(EMS)
            .renamed(CHIEF)
            .cancelledBy(CHIEF);
    News over = News.cancelling(UNIT, CHIEF, Particulars.adHoc("x,y", "text"));
    News peril =
        new News(UNIT, Indicators.NONE.withEmergency(false).withImminentPeril(true), ON_GROUP);
    Saved rows =
        new Saved(
            List.of(full, Alert.of(EMS, News.raising(CHIEF, null, ON_GROUP), null)),
            List.of(
                delivery(new Recipient.Phone(CHIEF), Status.PENDING, peril),
                delivery(new Recipient.Talkgroup("ws", EMS), Status.PENDING, over),
                delivery(new Recipient.Unit("ws", 7, EMS), Status.DELIVERED, null),
                delivery(new Recipient.Unit("ws", 7, null), Status.REFUSED, null)),
            Map.of(EMS, new Condition(Urgency.IMMINENT_PERIL, List.of(UNIT, CHIEF))));
    write(rows, true);
    assertEquals(rows, load());
    write(rows, false);
    assertEquals(new Saved(List.of(), List.of(), Map.of()), load());
  }

  @Test
  void opensVersion1AndPassesOverARowThatMakesNoSense() throws Exception {
    try (InputStream script =
        Objects.requireNonNull(getClass().getResourceAsStream("version-1.sql"))) {
      edit(new String(script.readAllBytes(), UTF_8));
    }
    edit("INSERT INTO group_conditions VALUES ('nonsense', 'EMERGENCY', '')");
    News news = News.raising(UNIT, Location.of(-33.5, 151.25), ON_GROUP.withOrganization("County"));
    assertEquals(
        new Saved(
            List.of(Alert.of(EMS, news, new Alert.Origin("p25", 51, 1))),
            List.of(delivery(new Recipient.Phone(CHIEF), Status.PENDING, null)),
            Map.of(EMS, new Condition(Urgency.EMERGENCY, List.of(UNIT)))),
        load());
  }
}
