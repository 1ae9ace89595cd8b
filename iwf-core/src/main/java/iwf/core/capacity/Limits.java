package iwf.core.capacity;

/**
 * What one gateway carries at once.
 *
 * @param talkPaths voices that may need decoding and encoding
 */
public record Limits(int calls, int talkPaths) {
  public static final Limits NONE = new Limits(Integer.MAX_VALUE, Integer.MAX_VALUE);
}
