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
 * @param priorityClass 0 normal, 1 priority, 2 pre-emptive
 */
public record ControlWord(int wacn, int system, int unit, int priorityClass, int level) {
  static final int SIZE = 8;

  private static final int PREEMPTIVE_CLASS = 2;

  public ControlWord(int wacn, int system, int unit, boolean preemptive, int level) {
    this(wacn, system, unit, preemptive ? PREEMPTIVE_CLASS : 0, level);
  }

  public boolean preemptive() {
    return priorityClass == PREEMPTIVE_CLASS;
  }

  /** The class and the level as one number, in which the class counts for more. */
  public int priority() {
    return (priorityClass << 4) | level;
  }

  static ControlWord read(ByteBuffer block) {
    int network = block.getInt(0);
    int talker = block.getInt(4);

    return new ControlWord(
        network >>> 12, network & 0xFFF, talker >>> 8, (talker >> 4) & 0xF, talker & 0xF);
  }

  void write(ByteBuffer out) {
    out.putInt((wacn << 12) | system);
    out.putInt((unit << 8) | priority());
  }
}
