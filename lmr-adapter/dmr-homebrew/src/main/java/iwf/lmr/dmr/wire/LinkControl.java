package iwf.lmr.dmr.wire;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * The nine octets that say who talks to whom, or hold a part of a talker alias (TS 102 361-2
 * 7.1.1).
 *
 * <pre>
 * | opcode | feature set | service options | destination (3) | source (3) |
 * </pre>
 */
public final class LinkControl {
  static final int OCTETS = 9;

  private static final int GROUP_VOICE = 0;
  private static final int UNIT_VOICE = 3;
  private static final int FIRST_ALIAS_BLOCK = 4;
  private static final int EMERGENCY = 0x80;
  private static final int PRIVACY = 0x40;
  private static final int BODY_AT = 2;

  private final byte[] octets;

  LinkControl(byte[] octets) {
    this.octets = octets;
  }

  public static LinkControl voice(Route route, boolean emergency, boolean privacy) {
    byte[] octets = new byte[OCTETS];
    octets[0] = (byte) (route.individual() ? UNIT_VOICE : GROUP_VOICE);
    octets[BODY_AT] = (byte) ((emergency ? EMERGENCY : 0) | (privacy ? PRIVACY : 0));
    Bits.put(octets, 24, 24, route.destination());
    Bits.put(octets, 48, 24, route.source());
    return new LinkControl(octets);
  }

  /** Takes the block's seven octets from the buffer. */
  static LinkControl alias(int block, ByteBuffer body) {
    byte[] octets = new byte[OCTETS];
    octets[0] = (byte) (FIRST_ALIAS_BLOCK + block);
    body.get(octets, BODY_AT, OCTETS - BODY_AT);
    return new LinkControl(octets);
  }

  /** In any maker's feature set: some mark privacy with their own. */
  public boolean isVoice() {
    return opcode() == GROUP_VOICE || opcode() == UNIT_VOICE;
  }

  public boolean isEmergency() {
    return isVoice() && (octets[BODY_AT] & EMERGENCY) != 0;
  }

  public boolean isEncrypted() {
    return isVoice() && (octets[BODY_AT] & PRIVACY) != 0;
  }

  boolean isAlias() {
    return octets[1] == 0 && aliasBlock() >= 0 && aliasBlock() < TalkerAlias.BLOCKS;
  }

  int aliasBlock() {
    return opcode() - FIRST_ALIAS_BLOCK;
  }

  byte[] body() {
    return Arrays.copyOfRange(octets, BODY_AT, OCTETS);
  }

  /** Not a copy. */
  byte[] octets() {
    return octets;
  }

  private int opcode() {
    return octets[0] & 0x3F;
  }

  @Override
  public String toString() {
    return HexFormat.of().formatHex(octets);
  }
}
