package iwf.server.history;

import iwf.core.directory.McpttId;
import iwf.core.floor.Loss;
import iwf.core.journal.CallEnd;
import iwf.core.journal.Trace;
import iwf.core.signalling.Refusal;
import iwf.lmr.api.Urgency;
import iwf.lmr.api.VoiceFrame;
import iwf.server.history.CallRecord.Kind;
import iwf.server.history.CallRecord.Layer;
import iwf.server.history.CallRecord.Party;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Puts a call's events into plain words. Its entries run on the {@link Scribe}'s thread. */
final class Narrator {
  interface Entry {
    void write(Dossier call, long time);
  }

  private static final int MAX_NAMED = 20;

  private final Records records;
  private final Kind kind;
  private final @Nullable McpttId target;

  Narrator(Records records, Kind kind, @Nullable McpttId target) {
    this.records = records;
    this.kind = kind;
    this.target = target;
  }

  Entry dialled(String system) {
    return (call, time) -> {
      call.mention(system);
      call.arrow(time, Layer.RADIO, system, CallRecord.GATEWAY, "Dials " + party(target), null);
    };
  }

  Entry callStarted(McpttId caller) {
    return (call, time) -> {
      call.between(party(caller), null);
      call.start();
      records.settled(call);
      call.note(time, "Call started by " + party(caller), null);
    };
  }

  Entry callEnded(CallEnd why) {
    return (call, time) -> {
      call.end(time, Reasons.of(why));
      records.settled(call);
      call.note(time, "Call ended", Reasons.of(why));
    };
  }

  Entry failed(String label, String lead, Refusal refusal) {
    return (call, time) -> {
      call.fail(time, lead + Reasons.of(refusal));
      records.settled(call);
      call.note(time, label, Reasons.of(refusal));
    };
  }

  Entry invitationFailed(McpttId invitee, Refusal refusal) {
    return (call, time) -> {
      Party member = records.party(invitee);
      String words = member + " could not be called. " + Reasons.of(refusal);
      call.mention(member);
      call.involved.add(member.id());
      call.countLoss(Reasons.of(refusal));
      call.note(time, "Could not call " + member, Reasons.of(refusal));
      if (call.unreached.size() < MAX_NAMED) {
        call.unreached.put(member, words);
      }
      call.recent().filter(Dossier.Talk::isAired).forEach(talk -> talk.lose(words));
    };
  }

  Entry talkStarted(
      @Nullable McpttId talker,
      @Nullable String system,
      Duration held,
      boolean first,
      boolean alone) {
    return (call, time) -> {
      Party who = party(talker);
      long pressed = time - TimeUnit.MICROSECONDS.convert(held);
      Dossier.Talk talk = call.talk(pressed, who, side(system), held);
      if (system != null) {
        call.arrow(pressed, Layer.RADIO, system, CallRecord.GATEWAY, name(who) + " keys up", null);
      }
      call.note(time, name(who) + " has the floor, after " + held.toMillis() + " ms", null);
      call.unreached.values().forEach(talk::lose);
      if (alone) {
        String why = "There was no call with the MCPTT system.";
        talk.lose("Only radios heard it. " + why);
        call.countLoss(why);
        if (call.isBeingSetUp()) {
          call.fail(time, why);
        }
      }
      if (first) {
        noteOutsiders(call, time);
      }
    };
  }

  Entry talkEnded(@Nullable McpttId talker, @Nullable String system, Duration length) {
    return (call, time) -> {
      Party who = party(talker);
      String why =
          length.isZero()
              ? "No speech reached the gateway. Check firewalls and NAT on the way."
              : null;
      latest(call, who, system)
          .filter(Dossier.Talk::isOn)
          .ifPresent(
              talk -> {
                talk.end(time, length);
                if (why != null) {
                  talk.lose(why);
                  call.countLoss(why);
                }
              });
      String label = name(who) + " stops, after " + length.toMillis() + " ms of speech";
      if (system == null) {
        call.note(time, label, why);
      } else {
        call.arrow(time, Layer.RADIO, system, CallRecord.GATEWAY, label, why);
      }
    };
  }

  Entry framesLost(@Nullable McpttId talker, @Nullable String system, int frames) {
    return (call, time) -> {
      String why =
          VoiceFrame.DURATION.multipliedBy(frames).toMillis()
              + " ms of speech were lost on the way to the gateway.";
      latest(call, party(talker), system).ifPresent(talk -> talk.lose(why));
      call.countLoss("lost on the way");
      call.note(time, "Gaps in the speech of " + name(party(talker)), why);
    };
  }

  Entry radioNotHeard(McpttId talker, String system, Loss loss) {
    return (call, time) -> {
      Party who = records.party(talker);
      boolean stops =
          loss == Loss.PREEMPTED
              || loss == Loss.TOO_LONG
              || loss == Loss.REVOKED
              || loss == Loss.CALL_ENDED;
      Optional<Dossier.Talk> aired =
          latest(call, who, system)
              .filter(
                  talk ->
                      !talk.cut
                          && (talk.isOn() || (stops && time - talk.endedAt < Tracer.AFTERMATH)));
      Dossier.Talk talk = aired.orElseGet(() -> call.talk(time, who, system, null));
      talk.cut = true;
      talk.lose((aired.isPresent() ? "Cut off. " : "Not heard. ") + Reasons.of(loss));
      call.between(who, null);
      if (loss == Loss.NO_CALL) {
        noteOutsiders(call, time);
      }
      call.countLoss(Reasons.of(loss));
      call.arrow(
          time,
          Layer.RADIO,
          system,
          CallRecord.GATEWAY,
          who + (aired.isPresent() ? " is cut off" : " is not heard"),
          Reasons.of(loss));
    };
  }

  Entry radiosNotReached(@Nullable McpttId talker, String system, Loss loss, boolean apart) {
    return (call, time) -> {
      if (apart) {
        call.between(party(talker), party(target));
        call.fail(time, Reasons.of(loss));
      }
      Party who = party(talker);
      call.recent()
          .filter(talk -> talk.isAired() && Objects.equals(talk.talker, who))
          .findFirst()
          .ifPresent(
              talk ->
                  talk.lose(
                      "Radios on " + system + " missed some or all of it. " + Reasons.of(loss)));
      call.mention(system);
      call.countLoss(Reasons.of(loss));
      call.arrow(
          time,
          Layer.RADIO,
          CallRecord.GATEWAY,
          system,
          "Radios do not hear " + name(who),
          Reasons.of(loss));
    };
  }

  Entry channel(String system, Trace.Step step) {
    return (call, time) -> {
      String us = CallRecord.GATEWAY;
      call.mention(system);
      switch (step) {
        case REQUESTED -> call.arrow(time, Layer.RADIO, us, system, "Key up", null);
        case GRANTED -> call.arrow(time, Layer.RADIO, system, us, "Channel granted", null);
        case BUSY ->
            call.arrow(time, Layer.RADIO, system, us, "Channel refused", "The channel was busy.");
        case UNAVAILABLE ->
            call.arrow(
                time,
                Layer.RADIO,
                system,
                us,
                "Channel refused",
                "The radio system refused, or did not answer.");
        case RELEASED -> call.arrow(time, Layer.RADIO, us, system, "Unkey", null);
      }
    };
  }

  Entry condition(Urgency now, @Nullable McpttId by) {
    return (call, time) -> {
      call.reach(now);
      call.mention(party(by));
      call.note(
          time,
          (now == Urgency.NORMAL ? "Back to normal" : words(now))
              + (by == null ? "" : ", by " + party(by)),
          null);
    };
  }

  Entry urgencyRefused(McpttId user, Urgency asked, Refusal refusal) {
    return (call, time) -> {
      call.mention(party(user));
      call.countLoss(Reasons.of(refusal));
      call.note(
          time,
          (asked == Urgency.NORMAL ? "Cancellation" : words(asked))
              + " by "
              + party(user)
              + " is refused",
          Reasons.of(refusal));
    };
  }

  Entry absent(List<McpttId> members) {
    return (call, time) ->
        members.stream()
            .limit(MAX_NAMED)
            .map(records::party)
            .forEach(
                member -> {
                  call.mention(member);
                  call.note(time, member + " did not acknowledge the call", null);
                });
  }

  Entry forwarded(McpttId by, McpttId to) {
    return (call, time) -> {
      call.mention(party(to));
      call.note(time, "Forwarded by " + party(by) + " to " + party(to), null);
    };
  }

  /** It is no fault, and yet the commonest reason why a member heard nothing. */
  private void noteOutsiders(Dossier call, long time) {
    if (kind != Kind.GROUP || target == null) {
      return;
    }
    List<Party> outside =
        records
            .phonesOf(target)
            .filter(member -> !call.involved.contains(member.toString()))
            .map(records::party)
            .toList();
    if (!outside.isEmpty()) {
      List<Party> named = outside.subList(0, Math.min(outside.size(), MAX_NAMED));
      named.forEach(call::mention);
      call.note(
          time,
          "Not in the call: "
              + named.stream().map(Party::toString).collect(Collectors.joining(", "))
              + (outside.size() > MAX_NAMED
                  ? " and " + (outside.size() - MAX_NAMED) + " more"
                  : ""),
          "They were not affiliated to the group, or had not joined its call.");
    }
  }

  private static Optional<Dossier.Talk> latest(
      Dossier call, @Nullable Party talker, @Nullable String system) {
    return call.recent()
        .filter(
            talk ->
                talk.isAired()
                    && talk.side.equals(side(system))
                    && Objects.equals(talk.talker, talker))
        .findFirst();
  }

  @Nullable Party party(@Nullable McpttId id) {
    return id == null ? null : records.party(id);
  }

  private static String name(@Nullable Party talker) {
    return talker == null ? "An unnamed user" : talker.toString();
  }

  private static String side(@Nullable String system) {
    return system == null ? CallRecord.MCPTT : system;
  }

  private static String words(Urgency urgency) {
    return urgency == Urgency.EMERGENCY ? "Emergency" : "Imminent peril";
  }
}
