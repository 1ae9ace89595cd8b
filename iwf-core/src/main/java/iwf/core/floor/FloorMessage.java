package iwf.core.floor;

import iwf.core.directory.McpttId;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * A floor control message (TS 24.380 8.2). Fields that all of them share are in {@link
 * FloorPacket}.
 */
public sealed interface FloorMessage {
  /** The five-bit subtype without its acknowledgement bit (table 8.2.2.1-1). */
  int subtype();

  /** Floor Request. An IWF names the radio's user (TS 29.380 6.4.4.4). */
  record Request(OptionalInt priority, @Nullable McpttId user) implements FloorMessage {
    public static final int SUBTYPE = 0;

    @Override
    public int subtype() {
      return SUBTYPE;
    }
  }

  /** Floor Granted, with the seconds that the talker may send and the SSRC to send with. */
  record Granted(int seconds, int priority, OptionalInt ssrc) implements FloorMessage {
    public static final int SUBTYPE = 1;

    @Override
    public int subtype() {
      return SUBTYPE;
    }
  }

  /** Floor Taken. */
  record Taken(@Nullable McpttId talker, boolean mayRequest, int sequence, OptionalInt ssrc)
      implements FloorMessage {
    public static final int SUBTYPE = 2;

    @Override
    public int subtype() {
      return SUBTYPE;
    }
  }

  /** Floor Deny, with a cause of 8.2.6.2. */
  record Deny(int cause) implements FloorMessage {
    public static final int SUBTYPE = 3;
    public static final int ANOTHER_HAS_PERMISSION = 1;
    public static final int ONLY_ONE_PARTICIPANT = 3;
    public static final int RETRY_AFTER = 4;
    public static final int RECEIVE_ONLY = 5;
    public static final int QUEUE_FULL = 7;

    public Loss loss() {
      return cause == ANOTHER_HAS_PERMISSION || cause == QUEUE_FULL ? Loss.BUSY : Loss.DENIED;
    }

    @Override
    public int subtype() {
      return SUBTYPE;
    }
  }

  /** Floor Release. */
  record Release(@Nullable McpttId user) implements FloorMessage {
    public static final int SUBTYPE = 4;

    @Override
    public int subtype() {
      return SUBTYPE;
    }
  }

  /** Floor Idle. */
  record Idle(int sequence) implements FloorMessage {
    public static final int SUBTYPE = 5;

    @Override
    public int subtype() {
      return SUBTYPE;
    }
  }

  /** Floor Revoke, with a cause of 8.2.10.2. */
  record Revoke(int cause) implements FloorMessage {
    public static final int SUBTYPE = 6;
    public static final int ONLY_ONE_CLIENT = 1;
    public static final int TOO_LONG = 2;
    public static final int NO_PERMISSION = 3;
    public static final int PREEMPTED = 4;

    public Loss loss() {
      return switch (cause) {
        case TOO_LONG -> Loss.TOO_LONG;
        case PREEMPTED -> Loss.PREEMPTED;
        default -> Loss.REVOKED;
      };
    }

    @Override
    public int subtype() {
      return SUBTYPE;
    }
  }

  /** Floor Queue Position Request. */
  record QueuePositionRequest(@Nullable McpttId user) implements FloorMessage {
    public static final int SUBTYPE = 8;

    @Override
    public int subtype() {
      return SUBTYPE;
    }
  }

  /** Floor Queue Position Info. The head of the queue is position 1. */
  record QueuePositionInfo(int position, int priority) implements FloorMessage {
    public static final int SUBTYPE = 9;
    public static final int NOT_QUEUED = 254;

    @Override
    public int subtype() {
      return SUBTYPE;
    }
  }

  /** Floor Ack: who acknowledges (8.2.3.12), and which subtype. */
  record Ack(int source, int acknowledged) implements FloorMessage {
    public static final int SUBTYPE = 10;
    public static final int FROM_PARTICIPANT = 0;
    public static final int FROM_CONTROLLING_FUNCTION = 2;
    public static final int FROM_NON_CONTROLLING_FUNCTION = 3;

    @Override
    public int subtype() {
      return SUBTYPE;
    }
  }
}
