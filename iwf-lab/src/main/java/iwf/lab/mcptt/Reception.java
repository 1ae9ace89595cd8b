package iwf.lab.mcptt;

import iwf.core.directory.McpttId;
import iwf.lmr.api.VoiceFrame;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One transmission from the gateway, as phones heard it. It has at least one frame.
 *
 * @param talker whom floor control named
 * @param arrivals when each frame came off the socket
 * @param endedAt when the floor was given up, or the call ended
 */
public record Reception(
    @Nullable McpttId talker, List<VoiceFrame> frames, List<Long> arrivals, long endedAt) {}
