package iwf.sip.mcptt;

import iwf.core.directory.Addressee;
import iwf.core.directory.ForwardingRule;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Notice;
import iwf.core.signalling.Notice.CallBack;
import iwf.core.signalling.Notice.CallBackNoted;
import iwf.core.signalling.Notice.Content;
import iwf.core.signalling.Notice.Forward;
import iwf.core.signalling.Notice.Forwarded;
import iwf.core.signalling.Notice.ForwardingSet;
import iwf.core.signalling.Notice.Reason;
import iwf.core.signalling.Notice.SetForwarding;
import iwf.core.signalling.Notice.Transfer;
import iwf.core.signalling.Notice.Transferred;
import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A notice as the mcptt-info of a MESSAGE, and back (TS 24.379 11.1.5, 11.1.8, 11.1.9). */
final class Notices {
  private Notices() {}

  static Notice read(MessageKind kind, McpttId sender, McpttId recipient, McpttInfo info)
      throws Rejection {
    Content content =
        switch (kind) {
          case FORWARD -> new Forward(target(info), reason(info), Trails.read(info));
          case FORWARDED ->
              new Forwarded(succeeded(info, InfoKey.FORWARDING_OUTCOME), called(info));
          case SET_FORWARDING ->
              new SetForwarding(
                  info.get(InfoKey.FORWARDS_IMMEDIATELY).orElse(null),
                  info.get(InfoKey.FORWARDS_ON_NO_ANSWER).orElse(null),
                  info.get(InfoKey.FORWARDS_WHEN_UNAVAILABLE).orElse(null),
                  ruleTarget(info, recipient));
          case FORWARDING_SET ->
              new ForwardingSet(
                  new ForwardingRule(
                      info.is(InfoKey.FORWARDS_IMMEDIATELY),
                      info.is(InfoKey.FORWARDS_ON_NO_ANSWER),
                      info.is(InfoKey.FORWARDS_WHEN_UNAVAILABLE),
                      ForwardingRule.NONE.after(),
                      ruleTarget(info, recipient)));
          case TRANSFER -> new Transfer(target(info), info.get(InfoKey.REPLACES).orElse(null));
          case TRANSFERRED ->
              new Transferred(succeeded(info, InfoKey.TRANSFER_OUTCOME), called(info));
          case CALL_BACK, CANCEL_CALL_BACK -> new CallBack(kind == MessageKind.CANCEL_CALL_BACK);
          case CALL_BACK_NOTED, CANCEL_NOTED -> new CallBackNoted(kind == MessageKind.CANCEL_NOTED);
          default -> throw new IllegalArgumentException(kind + " is not a notice");
        };
    return new Notice(sender, recipient, content);
  }

  /**
   * A controlling function that resolves an alias may change only the called party (11.1.9.4 step
   * 8). So that element wins, and the forwarding target's flag does not speak for another identity.
   */
  private static Addressee target(McpttInfo info) throws Rejection {
    McpttId called = called(info);
    if (called == null) {
      throw Contents.missing(InfoKey.CALLED_PARTY_ID);
    }
    boolean resolved =
        Contents.identity(info, InfoKey.FORWARDING_TARGET)
            .filter(id -> !id.equals(called))
            .isPresent();
    return new Addressee(
        called, resolved ? info.is(InfoKey.CALL_TO_FUNCTIONAL_ALIAS) : namesAlias(info));
  }

  private static @Nullable McpttId called(McpttInfo info) throws Rejection {
    Optional<McpttId> called = Contents.identity(info, InfoKey.CALLED_PARTY_ID);
    return called.isPresent()
        ? called.get()
        : Contents.identity(info, InfoKey.FORWARDING_TARGET).orElse(null);
  }

  /** In a message about settings, the called party may be no more than its recipient. */
  private static @Nullable Addressee ruleTarget(McpttInfo info, McpttId recipient)
      throws Rejection {
    Optional<McpttId> called = Contents.identity(info, InfoKey.CALLED_PARTY_ID);
    return Contents.identity(info, InfoKey.FORWARDING_TARGET)
        .or(() -> called.filter(id -> !id.equals(recipient)))
        .map(id -> new Addressee(id, namesAlias(info)))
        .orElse(null);
  }

  private static boolean namesAlias(McpttInfo info) {
    return info.is(InfoKey.CALL_TO_FUNCTIONAL_ALIAS) || info.is(InfoKey.FORWARDING_TARGET_IS_ALIAS);
  }

  /** Any other reason, such as "migrated", is no cause to lose the call. */
  private static Reason reason(McpttInfo info) {
    String named = info.get(InfoKey.FORWARDING_REASON).orElse("");
    return Stream.of(Reason.values())
        .filter(reason -> token(reason).equals(named))
        .findFirst()
        .orElse(Reason.IMMEDIATE);
  }

  private static String token(Reason reason) {
    return reason.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static boolean succeeded(McpttInfo info, InfoKey<String> outcome) throws Rejection {
    return info.get(outcome).orElseThrow(() -> Contents.missing(outcome)).equals("success");
  }

  static McpttInfo write(Notice notice) {
    McpttInfo.Builder info =
        McpttInfo.builder()
            .set(InfoKey.REQUEST_URI, notice.recipient().toString())
            .set(InfoKey.CALLING_USER_ID, notice.sender().toString());
    writeContent(notice, info).write(info);
    return info.build();
  }

  private static MessageKind writeContent(Notice notice, McpttInfo.Builder info) {
    Content content = notice.content();
    if (content instanceof Forward forward) {
      writeCalled(forward.target(), info);
      writeForwardingTarget(forward.target(), info);
      info.set(InfoKey.FORWARDING_REASON, token(forward.reason()));
      info.set(InfoKey.FORWARDED_BY, notice.sender().toString());
      Trails.write(forward.trail(), info);
      return MessageKind.FORWARD;
    } else if (content instanceof Forwarded outcome) {
      writeOutcome(InfoKey.FORWARDING_OUTCOME, outcome.success(), outcome.target(), info);
      return MessageKind.FORWARDED;
    } else if (content instanceof SetForwarding change) {
      writeRule(change, info);
      return MessageKind.SET_FORWARDING;
    } else if (content instanceof ForwardingSet set) {
      ForwardingRule rule = set.rule();
      writeRule(
          new SetForwarding(
              rule.immediately(), rule.onNoAnswer(), rule.whenUnreachable(), rule.target()),
          info);
      return MessageKind.FORWARDING_SET;
    } else if (content instanceof Transfer transfer) {
      writeCalled(transfer.target(), info);
      if (transfer.replaces() != null) {
        info.set(InfoKey.TRANSFER_ANNOUNCED, true).set(InfoKey.REPLACES, transfer.replaces());
      }
      return MessageKind.TRANSFER;
    } else if (content instanceof Transferred outcome) {
      writeOutcome(InfoKey.TRANSFER_OUTCOME, outcome.success(), outcome.target(), info);
      return MessageKind.TRANSFERRED;
    } else if (content instanceof CallBack request) {
      return request.cancel() ? MessageKind.CANCEL_CALL_BACK : MessageKind.CALL_BACK;
    }
    return ((CallBackNoted) content).cancel()
        ? MessageKind.CANCEL_NOTED
        : MessageKind.CALL_BACK_NOTED;
  }

  private static void writeCalled(Addressee target, McpttInfo.Builder info) {
    info.set(InfoKey.CALLED_PARTY_ID, target.id().toString())
        .set(InfoKey.CALL_TO_FUNCTIONAL_ALIAS, target.isAlias());
  }

  private static void writeForwardingTarget(Addressee target, McpttInfo.Builder info) {
    info.set(InfoKey.FORWARDING_TARGET, target.id().toString())
        .set(InfoKey.FORWARDING_TARGET_IS_ALIAS, target.isAlias());
  }

  private static void writeOutcome(
      InfoKey<String> key, boolean success, @Nullable McpttId target, McpttInfo.Builder info) {
    info.set(key, success ? "success" : "fail");
    if (target != null) {
      info.set(InfoKey.CALLED_PARTY_ID, target.toString());
    }
  }

  private static void writeRule(SetForwarding rule, McpttInfo.Builder info) {
    writeFlag(InfoKey.FORWARDS_IMMEDIATELY, rule.immediately(), info);
    writeFlag(InfoKey.FORWARDS_ON_NO_ANSWER, rule.onNoAnswer(), info);
    writeFlag(InfoKey.FORWARDS_WHEN_UNAVAILABLE, rule.whenUnreachable(), info);
    if (rule.target() != null) {
      writeForwardingTarget(rule.target(), info);
    }
  }

  private static void writeFlag(
      InfoKey<Boolean> key, @Nullable Boolean flag, McpttInfo.Builder info) {
    if (flag != null) {
      info.set(key, flag);
    }
  }

  /** The body that a controlling function sends on (11.1.9.4 steps 7 to 9). */
  static McpttInfo passedOn(McpttInfo received, McpttId recipient, @Nullable McpttId holder) {
    McpttInfo.Builder info = received.toBuilder().set(InfoKey.REQUEST_URI, recipient.toString());
    if (holder != null) {
      writeCalled(Addressee.user(holder), info);
      if (received.get(InfoKey.FORWARDING_TARGET).isPresent()
          || received.is(InfoKey.FORWARDING_TARGET_IS_ALIAS)) {
        writeForwardingTarget(Addressee.user(holder), info);
      }
    }
    return info.build();
  }
}
