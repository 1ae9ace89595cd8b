package iwf.server;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import iwf.config.Fault;
import iwf.config.Settings;
import iwf.core.directory.Addressee;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.Member;
import iwf.core.directory.Permission;
import iwf.core.directory.PrivateProfile;
import iwf.core.directory.UserProfile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * {@code iwf check --json}. Each field is named here, so a secret that is added to the settings
 * cannot slip in. It is streamed, since a roster may be large.
 */
final class CheckReport {
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          .build()
          .disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);

  private interface Fields<T> {
    void write(T subject) throws IOException;
  }

  private final JsonGenerator json;

  private CheckReport(JsonGenerator json) {
    this.json = json;
  }

  static void printUnderstood(Settings settings, Writer out) {
    print(out, report -> report.understood(settings));
  }

  static void printFaults(List<Fault> faults, Writer out) {
    print(
        out,
        report -> {
          report.json.writeBooleanField("good", false);
          report.objects("faults", faults, report::fault);
        });
  }

  private static void print(Writer out, Fields<CheckReport> fields) {
    try (JsonGenerator json = JSON.createGenerator(out).useDefaultPrettyPrinter()) {
      json.writeStartObject();
      fields.write(new CheckReport(json));
      json.writeEndObject();
      json.writeRaw('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void fault(Fault fault) throws IOException {
    text("file", fault.file());
    json.writeNumberField("line", fault.line());
    text("cause", fault.cause());
    text("remedy", fault.remedy());
  }

  private void understood(Settings settings) throws IOException {
    json.writeBooleanField("good", true);
    texts("warnings", settings.warnings());
    object(
        "gateway",
        settings.gateway(),
        gateway -> {
          text("domain", gateway.domain());
          text("identity", gateway.identity());
          text("state", gateway.state());
        });
    object("sip", settings.sip(), sip -> texts("listen", sip.listen()));
    object(
        "media",
        settings.media(),
        media -> {
          text("address", media.address().getHostAddress());
          text("ports", media.firstPort() + "-" + media.lastPort());
        });
    objects("mcptt", settings.servers(), this::server);
    objects("radios", settings.radios(), this::radio);
    objects("groups", settings.directory().groups(), this::group);
    objects("users", settings.directory().users(), this::user);
  }

  private void server(Settings.Server server) throws IOException {
    text("name", server.name());
    texts("address", server.addresses());
    text("domain", server.domain());
    text("controlling", server.controlling());
    text("participating", server.participating());
    texts("codecs", server.codecs());
    json.writeBooleanField("gateway_ue", server.gatewayUe() != null);
  }

  private void radio(Settings.Radio radio) throws IOException {
    text("name", radio.system().name());
    text("adapter", radio.adapterName());
    text("talker", radio.system().talker());
    json.writeNumberField("default_unit", radio.system().defaultUnit());
  }

  private void group(GroupProfile group) throws IOException {
    text("id", group.id());
    text("name", group.name());
    text("controlled_by", group.server());
    text("type", word(group.type()));
    json.writeBooleanField("enabled", group.enabled());
    json.writeBooleanField("broadcast", group.broadcast());
    json.writeBooleanField("preconfigured", group.preconfigured());
    numbers("talkgroups", group.talkgroups());
    json.writeNumberField("hang_time_ms", group.floor().hangTime().toMillis());
    json.writeNumberField("max_talk_ms", group.floor().maxTalk().toMillis());
    json.writeNumberField("radio_priority", group.floor().radioPriority());
    json.writeNumberField("preempt_priority", group.floor().preemptPriority());
    json.writeNumberField("max_participants", group.call().maxParticipants());
    Duration longest = group.call().maxDuration();
    if (longest != null) {
      json.writeNumberField("max_duration_ms", longest.toMillis());
    }
    object(
        "acknowledged_setup",
        group.call(),
        call -> {
          texts("required_systems", call.requiredSystems());
          json.writeNumberField("timeout_ms", call.setupTimeout().toMillis());
          json.writeNumberField("minimum", call.minimumToStart());
          text("on_timeout", call.abandonWithoutRequired() ? "abandon" : "proceed");
        });
    objects("members", group.members().values(), this::member);
  }

  private void member(Member member) throws IOException {
    text("id", member.id());
    json.writeNumberField("priority", member.priority());
    json.writeBooleanField("required", member.required());
    json.writeBooleanField("always_affiliated", member.alwaysAffiliated());
    json.writeBooleanField("receive_only", member.receiveOnly());
  }

  private void user(UserProfile user) throws IOException {
    text("id", user.id());
    text("name", user.name());
    numbers("units", user.units());
    if (user.priority().isPresent()) {
      json.writeNumberField("priority", user.priority().getAsInt());
    }
    text("organization", user.standing().organization());
    texts("tags", sorted(user.standing().tags()));
    texts("may", sorted(user.standing().may().stream().map(CheckReport::word).toList()));
    PrivateProfile calls = user.privateCalls();
    text("answer", calls.answer() == null ? null : word(calls.answer()));
    texts("aliases", calls.aliases().keySet());
    object(
        "private_calls",
        calls,
        one -> {
          json.writeBooleanField("allowed", one.allowed());
          json.writeBooleanField("duplex", one.duplex());
          texts("from", sorted(one.callers()));
        });
    Addressee target = calls.forwarding().target();
    if (target != null) {
      object(
          "forwarding",
          calls.forwarding(),
          rule -> {
            text(
                "when",
                rule.immediately() ? "immediate" : rule.onNoAnswer() ? "no-answer" : "unreachable");
            json.writeNumberField("after_ms", rule.after().toMillis());
            text("to", target.id());
          });
    }
  }

  /** As the settings spell it. */
  private static String word(Enum<?> constant) {
    return constant == Permission.IMMINENT_PERIL_CALL
        ? "imminent-peril"
        : constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static List<String> sorted(Collection<?> values) {
    return values.stream().map(Object::toString).sorted().toList();
  }

  /** Nothing, if it is null. */
  private void text(String name, @Nullable Object value) throws IOException {
    if (value != null) {
      json.writeStringField(name, value.toString());
    }
  }

  private void texts(String name, Collection<?> values) throws IOException {
    json.writeArrayFieldStart(name);
    for (Object value : values) {
      json.writeString(value.toString());
    }
    json.writeEndArray();
  }

  private void numbers(String name, Map<String, Integer> bySystem) throws IOException {
    json.writeObjectFieldStart(name);
    for (Map.Entry<String, Integer> one : new TreeMap<>(bySystem).entrySet()) {
      json.writeNumberField(one.getKey(), one.getValue());
    }
    json.writeEndObject();
  }

  private <T> void object(String name, T subject, Fields<T> fields) throws IOException {
    json.writeObjectFieldStart(name);
    fields.write(subject);
    json.writeEndObject();
  }

  private <T> void objects(String name, Collection<T> subjects, Fields<T> fields)
      throws IOException {
    json.writeArrayFieldStart(name);
    for (T subject : subjects) {
      json.writeStartObject();
      fields.write(subject);
      json.writeEndObject();
    }
    json.writeEndArray();
  }
}
