package iwf.config;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the gateway keeps and tells of its calls.
 *
 * @param age after which a call's record is deleted
 * @param size in octets, above which the oldest are
 * @param rtp speech is kept with a call's packets
 * @param homer where SIP is copied to, as HEP3
 * @param jsonLog each line of the log is a JSON object
 */
public record Diagnostics(
    Duration age,
    long size,
    boolean rtp,
    Settings.@Nullable Address homer,
    int homerId,
    boolean jsonLog,
    Settings.@Nullable Address syslog) {
  static Diagnostics read(Section records, Section log) {
    Diagnostics read =
        new Diagnostics(
            Duration.ofDays(records.get("days").number(1, 3660).orElse(30)),
            (long) records.get("megabytes").number(16, 1_000_000).orElse(1024) << 20,
            records.get("rtp").flag().orElse(false),
            Addresses.peer(records.get("homer"), Addresses.UDP).orElse(null),
            records.get("homer_id").number(0, Integer.MAX_VALUE).orElse(0),
            log.get("format").oneOf(List.of("text", "json")).orElse("text").equals("json"),
            Addresses.peer(log.get("syslog"), Addresses.UDP).orElse(null));
    records.finish();
    log.finish();
    return read;
  }
}
