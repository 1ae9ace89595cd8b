package iwf.security;

import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Arrays;

/** A 128-bit key of TS 33.180, with its identifier and the RAND that SRTP keys are derived with. */
public final class SharedKey {
  /** What the top four bits of the identifier say (annex G). */
  public enum Purpose {
    /** A group's speech. */
    GMK(0),
    /** A private call's speech. */
    PCK(1),
    /** XML and floor control, between a client and its server. */
    CSK(2),
    /** The same, between servers. */
    SPK(3);

    private final int tag;

    Purpose(int tag) {
      this.tag = tag;
    }
  }

  public static final int OCTETS = 16;
  private static final int TAG_SHIFT = 28;
  private static final SecureRandom RANDOM = new SecureRandom();

  private final int id;
  private final byte[] key;
  private final byte[] rand;

  public SharedKey(int id, byte[] key, byte[] rand) {
    if (key.length != OCTETS) {
      throw new IllegalArgumentException("a key has " + OCTETS + " octets");
    }
    this.id = id;
    this.key = key.clone();
    this.rand = rand.clone();
  }

  public static SharedKey random(Purpose purpose) {
    int id = purpose.tag << TAG_SHIFT | RANDOM.nextInt(1 << TAG_SHIFT);
    return new SharedKey(id, randomOctets(), randomOctets());
  }

  private static byte[] randomOctets() {
    byte[] octets = new byte[OCTETS];
    RANDOM.nextBytes(octets);
    return octets;
  }

  public int id() {
    return id;
  }

  public boolean is(Purpose purpose) {
    return id >>> TAG_SHIFT == purpose.tag;
  }

  public byte[] key() {
    return key.clone();
  }

  public byte[] rand() {
    return rand.clone();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof SharedKey that
        && id == that.id
        && MessageDigest.isEqual(key, that.key)
        && Arrays.equals(rand, that.rand);
  }

  @Override
  public int hashCode() {
    return id;
  }

  /** The identifier alone, which travels in clear anyway. */
  @Override
  public String toString() {
    return "key %08x".formatted(id);
  }
}
