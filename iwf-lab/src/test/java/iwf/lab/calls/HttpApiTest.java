package iwf.lab.calls;

import static iwf.lab.calls.GatewayFixture.assertWhole;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.vertx.core.json.Json;
import io.vertx.core.json.JsonObject;
import iwf.core.directory.McpttId;
import iwf.lab.audio.BandMeasure;
import iwf.lab.audio.Phrases;
import iwf.lab.audio.Sound;
import iwf.lab.mcptt.PrivatePhone;
import iwf.lab.p25.RadioCall;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Urgency;
import iwf.server.terminal.CallsCommand;
import iwf.server.terminal.StatusCommand;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.WebSocketHandshakeException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** The HTTP API and the terminal's commands, against the running gateway. */
class HttpApiTest extends GatewayFixture {
  private static final McpttId GROUP = McpttId.of("sip:fire1@mcptt.example.com");
  private static final String ROSTER =
      FIRE + "  - {id: \"sip:ems@lmr.example.org\", talkgroups: {repeater: 1}}\n";

  private String run(Object command, String... options) {
    StringWriter out = new StringWriter();
    String[] arguments =
        Stream.concat(Stream.of(options), Stream.of(folder.resolve("gateway.yaml").toString()))
            .toArray(String[]::new);
    int status =
        new CommandLine(command)
            .setOut(new PrintWriter(out, true))
            .setErr(new PrintWriter(out, true))
            .execute(arguments);
    return status + " " + out;
  }

  private static void assertFinds(String pattern, String text) {
    assertTrue(Pattern.compile(pattern).matcher(text).find(), text);
  }

  @Test
  void anEmergencyIsHeardShownAcknowledgedThroughACrashAndCancelled() throws Exception {
    start("amr-wb", ROSTER);
    awaitAffiliation(1);
    Operator operator = Operator.of(gateway);
    Operator.Headset headset = operator.tune(GROUP);
    gateway.awaitLog("listen " + GROUP + ": done", 1, PATIENCE);

    await(p25.talk(radio(51, Phrases.DONT_ENTER).emergency()));
    Sound word = Phrases.DONT_ENTER.sound().slice(Duration.ZERO, Duration.ofMillis(600));
    assertTrue(BandMeasure.of(word, headset.hear(50)).passes());
    operator.await("emergencies", one -> one.getString("kind").equals("emergency"));
    String alert =
        operator.await("emergencies", one -> one.getString("kind").equals("alert")).getString("id");
    assertFinds(
        "(?s)^3 .*alert +engine5 +fire1 .* active +NO.*p25 +p25-issi +up",
        run(new StatusCommand()));
    assertFinds("(?s)^0 .*fire1 +group .* emergency", run(new CallsCommand()));

    operator.act("POST /emergencies/" + alert + "/acknowledge", "");
    Map<String, Object> answers = new HashMap<>();
    for (String path :
        List.of(
            "/session",
            "/status",
            "/links",
            "/groups",
            "/calls",
            "/affiliations",
            "/emergencies",
            "/audit",
            "/history")) {
      answers.put(path, Json.decodeValue(operator.act("GET " + path, "")));
    }
    answers.put("/users/{user}/forwarding", operator.get("/users/" + ENGINE_5 + "/forwarding"));
    String call =
        operator
            .get("/history?text=engine5&group=" + GROUP)
            .getJsonArray("calls")
            .getJsonObject(0)
            .getString("id");
    answers.put("/history/{id}", operator.get("/history/" + call));
    assertFinds(call + ",", operator.act("GET /history.csv", ""));
    assertFinds(call + " .* engine5", run(new CallsCommand(), "--search=ENGINE5 fire1"));
    assertEquals(
        Optional.of("application/vnd.tcpdump.pcap"),
        operator.send("GET /history/" + call + "/pcap", "").headers().firstValue("Content-Type"));
    assertEquals(404, operator.send("GET /history/absent/pcap", "").statusCode());
    JsonObject document = operator.get("/openapi.json");
    OpenApi.assertDescribes(document, answers);
    JsonObject undescribed = operator.get("/session").put("more", 1);
    assertThrows(
        AssertionError.class,
        () -> OpenApi.assertDescribes(document, Map.of("/session", undescribed)));

    gateway.kill();
    assertFinds("^1 iwf: nothing answers at http", run(new StatusCommand()));
    startGateway(testbed.settings() + ROSTER);
    operator = Operator.of(gateway);
    JsonObject kept = operator.await("emergencies", one -> one.getString("id").equals(alert));
    assertEquals("admin", kept.getJsonObject("acknowledged").getString("by"));
    operator.act("POST /emergencies/" + alert + "/cancel", "");
    gateway.awaitLog("is ended by", 1, PATIENCE);
    assertEquals(
        List.of("cancel-emergency", "acknowledge", "listen"),
        operator.list("/audit").stream().map(entry -> entry.getString("action")).toList());
  }

  @Test
  void eachActionTakesEffectAndATokenThatIsTakenAwayStopsAtOnce() throws Exception {
    start("amr-wb", ROSTER);
    awaitAffiliation(1);
    URI console = gateway.console();
    Operator generated = Operator.of(gateway);
    gateway.reload(text -> text + "  token: full\n  tokens: {wall: {role: viewer, token: look}}\n");
    Operator operator = new Operator(console, "full");
    Operator viewer = new Operator(console, "look");
    try (Stream<String> ending =
        generated.send("GET /session", "").statusCode() == 200 ? generated.events() : Stream.of()) {
      ending.forEach(data -> {});
    } catch (UncheckedIOException cut) {
      // The stream of the old token has been cut, so the new ones hold.
    }
    var refused = assertThrows(ExecutionException.class, () -> generated.tune(EMS));
    assertEquals(
        401, ((WebSocketHandshakeException) refused.getCause()).getResponse().statusCode());

    Operator.Headset ear = viewer.tune(EMS);
    ear.say("press");
    assertFinds("refused.*operator's token", ear.told());

    Operator.Headset headset = operator.tune(EMS);
    headset.say("press");
    headset.speak(Phrases.RESPONDING.sound());
    headset.say("release");
    assertFinds("granted", headset.told());
    assertWhole(Phrases.RESPONDING, testbed.repeater().awaitHeard(PATIENCE));
    headset.say("press");
    headset.speak(Phrases.RESPONDING.sound());
    assertFinds("granted", headset.told());
    headset.socket.abort();
    assertTrue(
        testbed.repeater().awaitHeard(PATIENCE).ended(), "a client that vanishes is unkeyed");

    String patch = " /groups/" + GROUP + "/patches/" + EMS;
    operator.act("PUT" + patch, "");
    assertEquals(1, viewer.get("/groups/" + GROUP).getJsonArray("patchedWith").size());
    await(p25.talk(radio(51, Phrases.RESPONDING)));
    assertWhole(Phrases.RESPONDING, testbed.repeater().awaitHeard(PATIENCE));
    operator.act("DELETE" + patch, "");
    assertEquals(404, operator.send("DELETE" + patch, "").statusCode());
    operator.act("POST /groups/" + GROUP + "/unkey", "");
    operator.act("DELETE /calls/" + GROUP, "");
    gateway.awaitLog(GROUP + ": call ended", 1, PATIENCE);

    PrivatePhone phone = mcptt.privatePhone("dispatch");
    p25.awaitUnitRegistration(1000, PATIENCE);
    RadioCall radio = p25.dial(51, 1000, CallTerms.USUAL.withUrgency(Urgency.EMERGENCY));
    phone.awaitCall(PATIENCE).answer();
    await(radio.outcome());
    viewer.await("calls", call -> call.getBoolean("privateCall"));
    String urgent =
        viewer
            .await("emergencies", one -> one.getString("kind").equals("emergency"))
            .getString("id");
    assertEquals(2, viewer.list("/groups").size());
    operator.act("DELETE /calls/" + ENGINE_5, "");
    viewer.await(
        "emergencies", one -> one.getString("id").equals(urgent) && !one.getBoolean("active"));

    String forwarding = "/users/" + ENGINE_5 + "/forwarding";
    operator.act(
        "PATCH " + forwarding, "{\"immediately\": true, \"target\": \"" + DISPATCH + "\"}");
    assertEquals(DISPATCH.toString(), viewer.get(forwarding).getString("target"));
    operator.act("PUT /systems/repeater/service", "{\"inService\": false}");
    operator.act("PUT /drain", "{\"draining\": true}");
    assertEquals(503, gateway.get("/health/ready").statusCode());
    assertFinds("(?s)DRAINING.*repeater +usrp +out-of-service", run(new StatusCommand()));

    Path file = folder.resolve("gateway.yaml");
    String good = Files.readString(file);
    Files.writeString(file, good + "  tokns: 1\n");
    assertFinds("\"status\":422.*unknown key 'tokns'", operator.send("POST /reload", "").body());
    Files.writeString(file, good.replace("look", "other"));
    assertFinds("admin.tokens", operator.act("POST /reload", ""));
    assertEquals(401, viewer.send("GET /status", "").statusCode());
    assertEquals(1008, await(ear.closed));
    assertFinds(
        "\"who\":\"wall\",\"address\":\"127.0.0.1\",\"action\":\"talk\"",
        operator.act("GET /audit", ""));
  }
}
