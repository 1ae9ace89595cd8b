package iwf.lmr.api;

/**
 * One kind of radio system. The gateway finds providers through {@link java.util.ServiceLoader}.
 */
public interface AdapterProvider {
  /** The version of this API. It grows when the API does; older adapters keep working. */
  int API_VERSION = 1;

  /** The value of {@code adapter:} in the settings file that selects this provider. */
  String name();

  /** Return {@link #API_VERSION}: the compiler copies in the version that you built against. */
  int apiVersion();

  /**
   * Reads one radio system's settings. This also runs under {@code iwf check}, so it opens nothing
   * and starts no thread. It runs again for each restart, so keep no state in static fields. A key
   * that it does not ask for is reported to the operator as unknown.
   */
  RadioAdapter create(AdapterSettings settings);
}
