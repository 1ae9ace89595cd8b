package iwf.bench.micro;

import iwf.core.controlling.ControlledGroup;
import iwf.core.directory.CallRules;
import iwf.core.directory.Directory;
import iwf.core.directory.FloorRules;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.emergency.Desk;
import iwf.core.floor.FloorPacket;
import iwf.core.journal.Journal;
import iwf.core.journal.Trace;
import iwf.core.media.Burst;
import iwf.core.media.FloorOptions;
import iwf.core.media.LocalMedia;
import iwf.core.media.McpttPort;
import iwf.core.media.Playout;
import iwf.core.media.RemoteMedia;
import iwf.core.media.SpeechFormat;
import iwf.core.signalling.Acceptance;
import iwf.core.signalling.Change;
import iwf.core.signalling.Dialog;
import iwf.core.signalling.DialogEvents;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Invitation;
import iwf.core.signalling.Refusal;
import iwf.core.signalling.Signalling;
import iwf.core.signalling.Signalling.AffiliationEvents;
import iwf.core.talk.GroupContext;
import iwf.core.time.Agenda;
import iwf.lmr.api.Codec;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/**
 * A phone calls a group of ours, the nine other members answer, and all hang up. The core alone.
 */
@State(Scope.Thread)
public class CallBenchmark {
  private static final int MEMBERS = 10;
  private static final McpttId GROUP = McpttId.of("sip:fire1@lmr.example.org");
  private static final InetSocketAddress ADDRESS =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 20000);
  private static final SpeechFormat AMR_WB =
      new SpeechFormat(97, Codec.AMR_WB, false, SpeechFormat.ALL_MODES);
  private static final RemoteMedia MEDIA =
      new RemoteMedia(ADDRESS, true, AMR_WB, List.of(AMR_WB), 1, ADDRESS, FloorOptions.NONE);

  private final Agenda agenda = new Agenda(0);
  private final Phones phones = new Phones();
  private final List<DialogEvents> invited = new ArrayList<>();
  private final Invitation invitation =
      new Invitation(
          GROUP, user(0), null, null, GroupType.PREARRANGED, false, null, Indicators.NONE, null);
  private final ControlledGroup group;
  private boolean accepted;
  private int openPorts;

  public CallBenchmark() {
    Map<McpttId, Member> members = new LinkedHashMap<>();
    for (int i = 0; i < MEMBERS; i++) {
      members.put(user(i), new Member(user(i), 1, false, true, false, true, true));
    }
    GroupProfile profile =
        new GroupProfile(
            GROUP,
            "Fire",
            null,
            GroupType.PREARRANGED,
            true,
            false,
            Map.of(),
            GROUP,
            members,
            FloorRules.DEFAULT,
            CallRules.DEFAULT,
            false);
    Directory directory = new Directory(GROUP.domain(), List.of(), List.of(profile), List.of());
    var edges =
        new GroupContext.Edges(phones, peer -> new Port(), deaf(Desk.class), deaf(Journal.class));
    group =
        new ControlledGroup(
            new GroupContext(profile, directory, agenda, new SplittableRandom(1), edges), Map.of());
  }

  @Benchmark
  public void callSetUpAndRelease() {
    accepted = false;
    invited.clear();
    DialogEvents caller = group.invited(invitation, MEDIA, phones);
    settle();
    invited.forEach(member -> member.accepted(MEDIA));
    settle();
    boolean whole = accepted && openPorts == MEMBERS;
    caller.ended();
    invited.forEach(DialogEvents::ended);
    settle();
    if (!whole || openPorts != 0) {
      throw new IllegalStateException("the call was not set up and released");
    }
  }

  private void settle() {
    agenda.advanceTo(agenda.now());
  }

  private static McpttId user(int number) {
    return McpttId.of("sip:user" + number + "@mcptt.example.com");
  }

  /** One that takes no notice of what it is told. */
  private static <T> T deaf(Class<T> edge) {
    return edge.cast(
        Proxy.newProxyInstance(
            edge.getClassLoader(),
            new Class<?>[] {edge},
            (proxy, method, arguments) ->
                method.getReturnType() == Trace.class ? Trace.NONE : null));
  }

  /** The far end of every leg. */
  private final class Phones implements Signalling, Dialog.Incoming {
    @Override
    public Dialog invite(Invitation member, LocalMedia offer, DialogEvents events) {
      invited.add(events);
      return this;
    }

    @Override
    public void accept(Acceptance acceptance) {
      accepted = true;
    }

    @Override
    public void refuse(Refusal refusal) {
      throw new IllegalStateException("the call was refused: " + refusal);
    }

    @Override
    public void refuse(Refusal refusal, Indicators standing) {
      refuse(refusal);
    }

    @Override
    public void refuseLike(Dialog refused) {
      refuse(Refusal.OTHER);
    }

    @Override
    public void affiliate(McpttId to, McpttId user, String clientId, AffiliationEvents events) {}

    @Override
    public void deaffiliate(McpttId from, McpttId user, String clientId) {}

    @Override
    public void awaitRequired() {}

    @Override
    public void hangUp() {}

    @Override
    public void verify() {}

    @Override
    public void change(Change change) {}
  }

  private final class Port implements McpttPort {
    Port() {
      openPorts++;
    }

    @Override
    public void close() {
      openPorts--;
    }

    @Override
    public LocalMedia describe(FloorOptions options) {
      return new LocalMedia(ADDRESS, ADDRESS, options);
    }

    @Override
    public Burst capture() {
      throw new IllegalStateException("nobody talks");
    }

    @Override
    public Playout play(Burst burst, int from, Runnable drained) {
      throw new IllegalStateException("nobody talks");
    }

    @Override
    public void connect(RemoteMedia remote, Events events) {}

    @Override
    public void send(FloorPacket packet) {}

    @Override
    public void ignoreFirstTalker(boolean ignore) {}

    @Override
    public void sendAs(int ssrc) {}
  }
}
