package iwf.server.http;

import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import iwf.lmr.api.Location;
import java.lang.reflect.RecordComponent;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The API's one way to write JSON. A record is an object, an enum is in lower case with hyphens, a
 * time is in RFC 3339, and a duration is in milliseconds.
 */
final class Json {
  private static final ClassValue<RecordComponent[]> FIELDS =
      new ClassValue<>() {
        @Override
        protected RecordComponent[] computeValue(Class<?> type) {
          return type.getRecordComponents();
        }
      };

  private Json() {}

  static String encode(Object value) {
    return io.vertx.core.json.Json.encode(tree(value));
  }

  static String word(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static @Nullable Object tree(@Nullable Object value) {
    if (value == null || value instanceof Number || value instanceof Boolean) {
      return value;
    } else if (value instanceof Enum<?> word) {
      return word(word);
    } else if (value instanceof Duration time) {
      return time.toMillis();
    } else if (value instanceof Instant time) {
      return time.truncatedTo(ChronoUnit.MILLIS).toString();
    } else if (value instanceof Location at) {
      return JsonObject.of("latitude", at.latitude(), "longitude", at.longitude());
    } else if (value instanceof Collection<?> items) {
      return new JsonArray(items.stream().map(Json::tree).toList());
    } else if (value instanceof Map<?, ?> map) {
      JsonObject object = new JsonObject();
      map.forEach((key, item) -> object.put(String.valueOf(tree(key)), tree(item)));
      return object;
    }
    return value instanceof Record fields ? object(fields) : value.toString();
  }

  private static JsonObject object(Record value) {
    JsonObject object = new JsonObject();
    for (RecordComponent field : FIELDS.get(value.getClass())) {
      try {
        object.put(field.getName(), tree(field.getAccessor().invoke(value)));
      } catch (ReflectiveOperationException e) {
        throw new LinkageError(field + " must be visible to this package", e);
      }
    }
    return object;
  }
}
