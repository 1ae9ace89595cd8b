package iwf.lab.radio;

import iwf.lmr.api.Talker;
import iwf.lmr.api.VoiceFrame;
import java.util.List;

/**
 * One transmission from the gateway, as the radios heard it. It has at least one frame.
 *
 * @param talkgroup 0 on a repeater, and in a private call
 * @param talker unknown on a repeater
 * @param arrivals when each frame came off the socket
 * @param ended whether the gateway unkeyed; if not, its voice just stopped for a second
 */
public record Heard(
    int talkgroup, Talker talker, List<VoiceFrame> frames, List<Long> arrivals, boolean ended) {}
