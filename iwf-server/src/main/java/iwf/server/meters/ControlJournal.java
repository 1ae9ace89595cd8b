package iwf.server.meters;

import iwf.core.directory.McpttId;
import iwf.core.regroup.Regroup;
import iwf.core.regroup.RegroupContext;
import iwf.core.remote.RemoteContext;
import iwf.core.signalling.Refusal;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts regroups and remote requests into the log and the metrics. */
public record ControlJournal(Meters meters)
    implements RegroupContext.Journal, RemoteContext.Journal {
  private static final Logger log = LoggerFactory.getLogger(ControlJournal.class);

  @Override
  public void regrouped(Regroup regroup) {
    meters.regroup("create");
    log.info(
        "{}: regroup of {}",
        regroup.id(),
        regroup.users().isEmpty() ? regroup.groups() : regroup.users().size() + " users");
  }

  @Override
  public void removed(Regroup regroup) {
    meters.regroup("remove");
    log.info("{}: the regroup is removed", regroup.id());
  }

  @Override
  public void outdated(Regroup regroup, Refusal why) {
    meters.regroup("remove");
    log.warn(
        "{}: the saved regroup is removed, since the settings no longer allow it: {}",
        regroup.id(),
        Meters.label(why));
  }

  @Override
  public void asked(String what, McpttId sender, McpttId user, boolean success) {
    String outcome = success ? "success" : "fail";
    meters.remoteRequest(what, outcome);
    log.info("{}: {} by {}: {}", user, what, sender, outcome);
  }
}
