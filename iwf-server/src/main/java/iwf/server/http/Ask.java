package iwf.server.http;

import io.vertx.core.json.DecodeException;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.RoutingContext;
import iwf.config.Settings.Admin;
import iwf.core.directory.McpttId;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;

/** A request whose token is good. A reading that finds a fault throws a {@link Problem}. */
record Ask(RoutingContext http, Admin.Token token) {
  boolean isOperators() {
    return token.role() == Admin.Role.OPERATOR;
  }

  String path(String name) {
    return http.pathParam(name);
  }

  McpttId id(String name) {
    return identity(name, path(name));
  }

  static McpttId identity(String name, String text) {
    return McpttId.parse(text)
        .orElseThrow(() -> new Problem(400, name + " must be an identity like sip:name@domain."));
  }

  /** Refuses any other parameter: a misspelt filter would quietly match everything. */
  void allow(List<String> parameters) {
    for (String name : http.queryParams().names()) {
      if (!parameters.contains(name)) {
        throw new Problem(
            400, "There is no parameter '" + name + "'. There are: " + parameters + ".");
      }
    }
  }

  /** Empty if it is absent or blank. */
  Optional<String> query(String name) {
    return Optional.ofNullable(http.queryParams().get(name))
        .map(String::strip)
        .filter(text -> !text.isEmpty());
  }

  boolean flag(String name) {
    String word = query(name).orElse("false");
    if (!word.equals("true") && !word.equals("false")) {
      throw new Problem(400, name + " must be true or false.");
    }
    return word.equals("true");
  }

  long number(String name, long max, long usual) {
    try {
      long number = query(name).map(Long::parseLong).orElse(usual);
      if (number < 1 || number > max) {
        throw new NumberFormatException();
      }
      return number;
    } catch (NumberFormatException e) {
      throw new Problem(400, name + " must be a whole number from 1 to " + max + ".");
    }
  }

  Optional<Instant> time(String name) {
    try {
      return query(name).map(text -> OffsetDateTime.parse(text).toInstant());
    } catch (DateTimeParseException e) {
      throw new Problem(400, name + " must be a time like 2030-01-31T03:00:00Z. Write + as %2B.");
    }
  }

  /** The body, which must be an object with no fields but these. */
  Fields body(String... names) {
    try {
      if (!http.body().isEmpty()
          && http.body().buffer().toJsonValue() instanceof JsonObject object) {
        for (String name : object.fieldNames()) {
          if (!List.of(names).contains(name)) {
            throw new Problem(
                400, "There is no field '" + name + "'. There are: " + List.of(names) + ".");
          }
        }
        return new Fields(object);
      }
    } catch (DecodeException e) {
      throw new Problem(400, "The body is not JSON.");
    }
    throw new Problem(400, "The body must be a JSON object with: " + List.of(names) + ".");
  }

  record Fields(JsonObject object) {
    Optional<Boolean> flag(String name) {
      return field(name, Boolean.class, "true or false");
    }

    boolean requiredFlag(String name) {
      return flag(name).orElseThrow(() -> new Problem(400, name + " is missing."));
    }

    Optional<McpttId> id(String name) {
      return field(name, String.class, "a string").map(text -> identity(name, text));
    }

    private <T> Optional<T> field(String name, Class<T> type, String expected) {
      Object value = object.getValue(name);
      if (value != null && !type.isInstance(value)) {
        throw new Problem(400, name + " must be " + expected + ".");
      }
      return Optional.ofNullable(type.cast(value));
    }
  }
}
