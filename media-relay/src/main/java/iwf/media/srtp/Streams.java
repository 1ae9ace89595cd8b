package iwf.media.srtp;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The streams that a leg last accepted packets from. {@link History} remembers the others. */
final class Streams {
  static final int MAX = 8;

  private final List<Stream> latestFirst = new ArrayList<>(MAX);

  @Nullable Stream find(long mki, int ssrc) {
    for (int i = 0; i < latestFirst.size(); i++) {
      Stream stream = latestFirst.get(i);
      if (stream.mki == mki && stream.ssrc == ssrc) {
        return stream;
      }
    }
    return null;
  }

  /** Only for a stream whose packet has been accepted, so that no forgery pushes one out. */
  void keep(Stream stream) {
    if (latestFirst.isEmpty() || latestFirst.get(0) != stream) {
      if (!latestFirst.remove(stream) && latestFirst.size() == MAX) {
        latestFirst.remove(MAX - 1);
      }
      latestFirst.add(0, stream);
    }
  }
}
