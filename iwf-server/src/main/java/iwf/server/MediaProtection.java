package iwf.server;

import iwf.config.Settings;
import iwf.media.srtp.Indexes;
import iwf.media.srtp.SavedIndexes;
import iwf.media.srtp.Srtp;
import iwf.security.LinkPolicy;
import iwf.security.Protection;
import iwf.security.SharedKey;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;

/** Sets SRTP up, if any link needs it. */
final class MediaProtection {
  private MediaProtection() {}

  /** Blocks. The state folder must be ours alone, which holding the database ensures. */
  static Srtp open(Settings settings) throws IOException {
    List<LinkPolicy> links = settings.links().stream().map(Settings.Server::policy).toList();
    if (links.stream()
        .noneMatch(link -> link.protects(Protection.SPEECH) || link.protects(Protection.FLOOR))) {
      return new Srtp(Indexes.EMPTY);
    }
    Srtp.warmUp();
    Set<Integer> spkIds =
        links.stream()
            .map(LinkPolicy::spk)
            .filter(Objects::nonNull)
            .map(SharedKey::id)
            .collect(Collectors.toSet());
    // A write that is cut short at exit loses nothing, since its numbers were not yet given out.
    ExecutorService disk =
        Executors.newSingleThreadExecutor(
            task -> {
              Thread thread = new Thread(task, "srtp-indexes");
              thread.setDaemon(true);
              return thread;
            });
    return new Srtp(new SavedIndexes(settings.gateway().state().resolve("srtp"), spkIds, disk));
  }
}
