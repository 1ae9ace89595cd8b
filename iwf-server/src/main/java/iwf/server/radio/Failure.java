package iwf.server.radio;

import java.util.Locale;

/** Why an adapter is restarted. */
enum Failure {
  THREW,
  BLOCKED,
  FLOODED;

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
