package iwf.server.history;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The records of calls, past and running. Each method blocks, so none is for an event loop. An
 * {@link IOException} says why the records cannot be read, in words for the operator.
 */
public interface History {
  int MAX_PAGE = 500;

  /** Calls, newest first. {@code next} is the {@code before} of the next page, if there is one. */
  record Page(List<CallRecord.Summary> calls, @Nullable String next) {}

  /** What a gateway, running or not, has so far written in its state folder. */
  static History in(Path folder) {
    return new StoredHistory(new HistoryFile(folder), () -> {});
  }

  /**
   * Finds calls.
   *
   * @param before a call's id, or null for the newest
   * @param limit held to between 1 and {@link #MAX_PAGE}
   * @throws IllegalArgumentException if {@code before} cannot be an id
   */
  Page search(Search search, @Nullable String before, int limit) throws IOException;

  /** Empty if no call has this id. */
  Optional<CallRecord> call(String id) throws IOException;

  /** Writes a row for each transmission, and one for each call that had none. */
  void csv(Search search, Writer out) throws IOException;

  /** The call's packets as a pcap file, with secrets masked. Empty if no call has this id. */
  Optional<byte[]> pcap(String id) throws IOException;
}
