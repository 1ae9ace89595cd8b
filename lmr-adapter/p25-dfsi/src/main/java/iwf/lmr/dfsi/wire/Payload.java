package iwf.lmr.dfsi.wire;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The RTP payload of the voice service.
 *
 * <pre>
 * | signal bit, compact bit, block count (6) | 1, type (7), for each block | the blocks |
 * </pre>
 *
 * @param whole false if a block of an unknown kind, and so of unknown length, hid the rest
 */
public record Payload(List<Block> blocks, boolean whole) {
  public static final int TYPE = 100;

  private static final int COMPACT = 0x40;
  private static final int COUNT = 0x3F;
  private static final int P25_BLOCK = 0x80;
  private static final int MAX_BLOCK = 23;

  public static Payload of(Block... blocks) {
    return new Payload(List.of(blocks), true);
  }

  /** Null if malformed. Nothing of the buffer is kept. */
  public static @Nullable Payload read(ByteBuffer in) {
    try {
      int control = in.get();
      if ((control & COMPACT) == 0) {
        return null;
      }
      byte[] types = new byte[control & COUNT];
      in.get(types);
      List<Block> blocks = new ArrayList<>();
      for (byte type : types) {
        Block block = block((type & 0xFF) - P25_BLOCK, in);
        if (block == null) {
          return new Payload(blocks, false);
        }
        blocks.add(block);
      }
      return new Payload(blocks, true);
    } catch (BufferUnderflowException truncated) {
      return null;
    }
  }

  public byte[] toBytes() {
    ByteBuffer out = ByteBuffer.allocate(1 + MAX_BLOCK * blocks.size());
    out.put((byte) (COMPACT | blocks.size()));
    blocks.forEach(block -> out.put((byte) (P25_BLOCK | block.type())));
    blocks.forEach(block -> block.write(out));
    return Arrays.copyOf(out.array(), out.position());
  }

  private static @Nullable Block block(int type, ByteBuffer in) {
    return switch (type) {
      case Block.Voice.TYPE -> Block.Voice.read(in);
      case Block.Start.TYPE -> Block.Start.read(in);
      case Block.HeaderPart.FIRST -> Block.HeaderPart.read(true, in);
      case Block.HeaderPart.SECOND -> Block.HeaderPart.read(false, in);
      default ->
          Stream.of(Block.Signal.values()).filter(one -> one.type() == type).findAny().orElse(null);
    };
  }
}
