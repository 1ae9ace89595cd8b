package iwf.config;

import iwf.core.capacity.Limits;

/** The gateway's capacity, in the {@code limits} section. */
final class LimitsReader {
  private static final int CALLS = 2_000;

  /** The gateway has no more call legs. */
  private static final int MAX_CALLS = 10_000;

  /** A P25 path takes up to 1.5% of a core, so these take half of it when all are talking. */
  private static final int PATHS_PER_CORE = 32;

  private LimitsReader() {}

  static Limits read(Section keys) {
    return new Limits(
        keys.get("calls").number(1, MAX_CALLS).orElse(CALLS),
        keys.get("talk_paths")
            .number(1, 2 * MAX_CALLS)
            .orElse(PATHS_PER_CORE * Runtime.getRuntime().availableProcessors()));
  }
}
