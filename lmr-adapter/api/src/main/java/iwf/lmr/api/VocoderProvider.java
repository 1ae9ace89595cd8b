package iwf.lmr.api;

/** One kind of vocoder. The gateway finds providers through {@link java.util.ServiceLoader}. */
public interface VocoderProvider {
  /** The value of {@code vocoder:} in the settings file that selects this provider. */
  String name();

  /** Return {@link AdapterProvider#API_VERSION}. */
  int apiVersion();

  /** Reads one vocoder's settings. This also runs under {@code iwf check}, so it opens nothing. */
  Vocoder create(AdapterSettings settings);
}
