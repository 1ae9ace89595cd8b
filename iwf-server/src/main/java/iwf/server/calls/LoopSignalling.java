package iwf.server.calls;

import iwf.core.directory.McpttId;
import iwf.core.media.LocalMedia;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Signalling;
import iwf.core.signalling.Signalling.AffiliationEvents;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/** Signalling as one group sees it: every answer comes on that group's loop. */
record LoopSignalling(Signalling signalling, Executor loop, Supplier<LoopDialogEvents> dialogEvents)
    implements Signalling {
  @Override
  public Dialog invite(Invitation invitation, LocalMedia offer, DialogEvents events) {
    LoopDialogEvents onLoop = dialogEvents.get();
    onLoop.deliverTo(events);
    return signalling.invite(invitation, offer, onLoop);
  }

  @Override
  public void affiliate(McpttId group, McpttId user, String clientId, AffiliationEvents events) {
    signalling.affiliate(
        group,
        user,
        clientId,
        new AffiliationEvents() {
          @Override
          public void affiliated() {
            loop.execute(events::affiliated);
          }

          @Override
          public void watched() {
            loop.execute(events::watched);
          }

          @Override
          public void notAffiliated(Refusal refusal) {
            loop.execute(() -> events.notAffiliated(refusal));
          }
        });
  }

  @Override
  public void deaffiliate(McpttId group, McpttId user, String clientId) {
    signalling.deaffiliate(group, user, clientId);
  }
}
