package iwf.lab.calls;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.vertx.core.json.JsonObject;
import java.io.OutputStream;
import java.util.Map;

/** Holds answers to the served OpenAPI document, by Python's jsonschema. */
final class OpenApi {
  /** Closing each object makes a field that the document lacks a fault too. */
  private static final String CHECK =
      """
      import json, sys, jsonschema
      given = json.load(sys.stdin)
      for schema in given["document"]["components"]["schemas"].values():
          if "properties" in schema:
              schema["additionalProperties"] = False
      for path, answer in given["answers"].items():
          content = given["document"]["paths"][path]["get"]["responses"]["200"]["content"]
          schema = {**content["application/json"]["schema"], "components": given["document"]["components"]}
          for fault in jsonschema.Draft202012Validator(schema).iter_errors(answer):
              print(path, list(fault.path), fault.message)
      """;

  private OpenApi() {}

  /** The answers are by the document's paths. */
  static void assertDescribes(JsonObject document, Map<String, Object> answers) throws Exception {
    Process python =
        new ProcessBuilder("/usr/bin/python3", "-c", CHECK).redirectErrorStream(true).start();
    try (OutputStream in = python.getOutputStream()) {
      in.write(
          JsonObject.of("document", document, "answers", new JsonObject(answers))
              .toBuffer()
              .getBytes());
    }
    assertEquals("", new String(python.getInputStream().readAllBytes(), UTF_8));
    assertEquals(0, python.waitFor());
  }
}
