package iwf.lmr.p25;

import iwf.lmr.api.Channel;
import iwf.lmr.api.ChannelEvents;
import java.util.concurrent.CompletionStage;

/** The running adapter, in either role. */
interface Rfss {
  Channel join(int talkgroup, ChannelEvents events);

  CompletionStage<Void> stop();
}
