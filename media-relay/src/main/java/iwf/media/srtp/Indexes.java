package iwf.media.srtp;

/**
 * Numbers the packets that are sealed under keys which outlive a leg, so that no two have the same
 * index, whatever their SSRCs. Any thread may call it.
 */
public interface Indexes {
  long NONE = -1;

  /** For a gateway that protects nothing. */
  Indexes EMPTY =
      new Indexes() {
        @Override
        public long rolloverCounter() {
          return NONE;
        }

        @Override
        public long srtcpIndex(int keyId) {
          return NONE;
        }
      };

  /** One that has never been given, for group speech; or {@link #NONE}. */
  long rolloverCounter();

  /** One that has never been given for this key; or {@link #NONE}. */
  long srtcpIndex(int keyId);
}
