package iwf.core.media;

import iwf.core.floor.FloorPacket;

/** The RTP and floor control sockets of one MCPTT leg. */
public interface McpttPort extends VoicePort {
  /** What arrives on them. */
  interface Events {
    void floorPacket(FloorPacket packet);

    /**
     * An RTP packet came. This is said before its frames are stored, so that a burst can be opened.
     *
     * @param speech false if it holds only comfort noise or nothing
     */
    void voiceArrived(boolean speech);
  }

  /** Our half of the offer and answer: these sockets, with these options. */
  LocalMedia describe(FloorOptions options);

  /** Names the far end, and may be repeated. Packets that came early follow after this event. */
  void connect(RemoteMedia remote, Events events);

  void send(FloorPacket packet);

  /** While set, RTP from whoever was heard before is dropped: two talkers are never mixed. */
  void ignoreFirstTalker(boolean ignore);

  /** The SSRC of RTP from now on. */
  void sendAs(int ssrc);

  void close();
}
