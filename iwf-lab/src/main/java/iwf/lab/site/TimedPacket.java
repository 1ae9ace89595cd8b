package iwf.lab.site;

import java.nio.ByteBuffer;
import java.time.Duration;

/**
 * A UDP payload to replay.
 *
 * @param time on any scale: only the differences between packets count
 */
public record TimedPacket(Duration time, ByteBuffer payload) {}
