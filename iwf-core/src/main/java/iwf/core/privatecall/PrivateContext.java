package iwf.core.privatecall;

import iwf.core.capacity.Allowance;
import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.core.directory.PrivateRules;
import iwf.core.emergency.Desk;
import iwf.core.forwarding.RuleStore;
import iwf.core.journal.PrivateJournal;
import iwf.core.media.McpttPort;
import iwf.core.media.McpttPorts;
import iwf.core.radio.UnitCall;
import iwf.core.signalling.Notice;
import iwf.core.signalling.PrivateSignalling;
import iwf.core.time.Agenda;
import iwf.lmr.api.Urgency;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** The outside world of the private calls. All of it is used on their loop. */
public record PrivateContext(
    PrivateRules rules,
    Directory directory,
    Agenda agenda,
    RandomGenerator random,
    PrivateSignalling signalling,
    McpttPorts ports,
    UnitCall.Dialler radios,
    RuleStore store,
    Desk desk,
    PrivateJournal journal,
    Allowance allowance) {
  /** With no limit but that of the rules. */
  public PrivateContext(
      PrivateRules rules,
      Directory directory,
      Agenda agenda,
      RandomGenerator random,
      PrivateSignalling signalling,
      McpttPorts ports,
      UnitCall.Dialler radios,
      RuleStore store,
      Desk desk,
      PrivateJournal journal) {
    this(
        rules,
        directory,
        agenda,
        random,
        signalling,
        ports,
        radios,
        store,
        desk,
        journal,
        Allowance.unlimited());
  }

  @Nullable McpttPort openPort(McpttId peer, Urgency urgency) {
    return allowance.open(ports, peer, urgency);
  }

  void send(McpttId sender, McpttId recipient, Notice.Content content) {
    Notice notice = new Notice(sender, recipient, content);
    signalling.send(notice, refusal -> journal.noticeFailed(notice, refusal));
  }
}
