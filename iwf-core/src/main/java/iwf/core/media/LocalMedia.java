package iwf.core.media;

import java.net.InetSocketAddress;

/** Our half of a leg's offer and answer. It stays the same for as long as the leg lasts. */
public record LocalMedia(
    InetSocketAddress speech, InetSocketAddress floor, FloorOptions floorOptions) {}
