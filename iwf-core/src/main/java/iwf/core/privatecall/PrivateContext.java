package iwf.core.privatecall;

import iwf.core.directory.Directory;
import iwf.core.directory.FloorRules;
import iwf.core.directory.McpttId;
import iwf.core.directory.PrivateRules;
import iwf.core.forwarding.RuleStore;
import iwf.core.journal.Journal;
import iwf.core.journal.PrivateJournal;
import iwf.core.media.McpttPorts;
import iwf.core.radio.UnitCall;
import iwf.core.signalling.Notice;
import iwf.core.signalling.PrivateSignalling;
import iwf.core.talk.TalkContext;
import iwf.core.time.Agenda;
import java.util.random.RandomGenerator;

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
    PrivateJournal journal) {

  private record OneCall(
      FloorRules floorRules,
      Directory directory,
      Agenda agenda,
      RandomGenerator random,
      Journal journal)
      implements TalkContext {}

  /** A duplex call is one long transmission each way. */
  TalkContext forCall(McpttId user, boolean duplex) {
    FloorRules floor = duplex ? rules.floor().withMaxTalk(rules.maxDuration()) : rules.floor();
    return new OneCall(floor, directory, agenda, random, journal.of(user));
  }

  void send(McpttId sender, McpttId recipient, Notice.Content content) {
    Notice notice = new Notice(sender, recipient, content);
    signalling.send(notice, refusal -> journal.noticeFailed(notice, refusal));
  }
}
