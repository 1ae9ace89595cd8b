package iwf.lmr.p25.wire;

import java.nio.ByteBuffer;

/**
 * The PTT control word: who talks. A console's control word begins with the same fields.
 *
 * <pre>
 * | WACN (20) | system (12) | unit (24) | priority class (4) | level (4) |
 * </pre>
 *
 * @param unit 0 until the sender has learnt it
 */
public record ControlWord(int wacn, int system, int unit, boolean preemptive, int level) {
  static final int SIZE = 8;

  private static final int PREEMPTIVE_CLASS = 2;

  static ControlWord read(ByteBuffer block) {
    int network = block.getInt(0);
    int talker = block.getInt(4);
    boolean preemptive = ((talker >> 4) & 0xF) == PREEMPTIVE_CLASS;
    return new ControlWord(network >>> 12, network & 0xFFF, talker >>> 8, preemptive, talker & 0xF);
  }

  void write(ByteBuffer out) {
    out.putInt((wacn << 12) | system);
    out.putInt((unit << 8) | (preemptive ? PREEMPTIVE_CLASS << 4 : 0) | level);
  }
}
