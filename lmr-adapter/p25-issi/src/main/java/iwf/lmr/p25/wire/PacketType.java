package iwf.lmr.p25.wire;

import org.jspecify.annotations.Nullable;

/** What a PTT packet says. */
public enum PacketType {
  REQUEST(0),
  GRANT(1),
  PROGRESS(2),
  END(3),
  START(4),
  MUTE(5),
  UNMUTE(6),
  WAIT(7),
  DENY(8),
  HEARTBEAT(9),
  HEARTBEAT_QUERY(10);

  private static final PacketType[] ALL = values();

  final int code;

  PacketType(int code) {
    this.code = code;
  }

  static @Nullable PacketType of(int code) {
    for (PacketType type : ALL) {
      if (type.code == code) {
        return type;
      }
    }
    return null;
  }
}
