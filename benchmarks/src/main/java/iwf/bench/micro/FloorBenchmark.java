package iwf.bench.micro;

import iwf.core.directory.FloorRules;
import iwf.core.directory.McpttId;
import iwf.core.floor.FloorMessage;
import iwf.core.floor.FloorPacket;
import iwf.core.floor.FloorServer;
import iwf.core.floor.Seat;
import iwf.core.time.Agenda;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** A floor with 100 participants, each of whom is told of every change. */
@State(Scope.Thread)
public class FloorBenchmark {
  private static final int PARTICIPANTS = 100;
  private static final FloorPacket REQUEST =
      FloorPacket.of(new FloorMessage.Request(OptionalInt.empty(), null));
  private static final FloorPacket RELEASE = FloorPacket.of(new FloorMessage.Release(null));

  private final Agenda agenda = new Agenda(0);
  private final List<Seat> seats = new ArrayList<>();
  private int turn;
  private int told;

  public FloorBenchmark() {
    FloorServer server =
        new FloorServer(
            agenda, new SplittableRandom(1), FloorRules.DEFAULT, false, new EndlessCall());
    for (int i = 0; i < PARTICIPANTS; i++) {
      McpttId user = McpttId.of("sip:user" + i + "@mcptt.example.com");
      seats.add(server.seat(new Seat.Terms(user, 1, false, false, false), packet -> told++));
    }
  }

  @Benchmark
  public int floorGrantAndRelease() {
    turn = (turn + 1) % PARTICIPANTS;
    Seat talker = seats.get(turn);
    talker.receive(REQUEST);
    if (!talker.hasFloor()) {
      throw new IllegalStateException("the floor was not granted");
    }
    talker.receive(RELEASE);
    agenda.advanceTo(agenda.now() + Duration.ofMillis(100).toNanos());
    return told;
  }

  private static final class EndlessCall implements FloorServer.Call {
    @Override
    public boolean hasAudience() {
      return true;
    }

    @Override
    public void talkStarted(Seat talker, int ssrc) {}

    @Override
    public void talkEnded(Seat talker) {}

    @Override
    public void inactive() {}
  }
}
