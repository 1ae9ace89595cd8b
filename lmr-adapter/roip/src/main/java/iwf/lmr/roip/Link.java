package iwf.lmr.roip;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.UdpSocket;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletionStage;

/** A way to the box. It hands {@link Audio} what comes in, and tells it where to send. */
interface Link {
  interface Opener {
    Link open(AdapterHost host, Audio audio) throws IOException;
  }

  /** Where voice goes, and in which law. */
  record Route(UdpSocket socket, InetSocketAddress recipient, Law law) {}

  CompletionStage<Void> close();
}
