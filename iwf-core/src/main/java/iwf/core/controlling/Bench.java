package iwf.core.controlling;

import iwf.core.floor.FloorMessage;
import iwf.core.floor.FloorPacket;
import iwf.core.floor.FloorServer;
import iwf.core.floor.Seat;
import iwf.core.floor.TrackInfo;
import iwf.core.signalling.Report;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The seats of one leg. A member has one. A non-controlling function has one for news of the floor,
 * and one more for each member behind it, known by Track Info (TS 24.380 6.3.5).
 */
final class Bench implements MemberLeg.Seating {
  /** Beyond so many, the one that was used longest ago is given up. */
  static final int MAX_TRACKS = 256;

  private final FloorServer server;
  private final MemberLeg leg;
  private final Seat main;
  private final Map<String, Seat> tracks = new LinkedHashMap<>(16, 0.75f, true);

  /** Whose speech the leg's RTP is. */
  private Seat sender;

  Bench(FloorServer server, MemberLeg leg, boolean mayTalk) {
    this.server = server;
    this.leg = leg;
    this.main = server.seat(leg.terms(mayTalk), leg.voice()::send);
    this.sender = main;
  }

  Seat main() {
    return main;
  }

  /** If the seat is one of these, the leg's RTP is now that seat's. */
  boolean grant(Seat seat) {
    boolean ours = seat == main || tracks.containsValue(seat);
    if (ours) {
      sender = seat;
    }
    return ours;
  }

  /** Somebody talked behind the leg before it joined. They go on only if they win the floor. */
  void reported(Report.Talking talker) {
    FloorMessage request =
        new FloorMessage.Request(OptionalInt.of(talker.priority()), talker.user());
    floorPacket(new FloorPacket(request, false, 0, talker.trackInfo()));
  }

  @Override
  public void floorPacket(FloorPacket packet) {
    String track = packet.trackInfo();
    Seat seat = track == null || !leg.isFunction() ? main : tracks.get(track);
    if (seat == null && track != null && packet.message() instanceof FloorMessage.Request request) {
      seat = open(track, request);
    }
    Objects.requireNonNullElse(seat, main).receive(packet);
  }

  private Seat open(String track, FloorMessage.Request request) {
    if (tracks.size() >= MAX_TRACKS) {
      String oldest =
          tracks.keySet().stream()
              .filter(key -> !key.equals(trackOf(sender)))
              .findFirst()
              .orElseThrow();
      Objects.requireNonNull(tracks.remove(oldest)).leave();
    }
    Seat.Terms terms = main.terms();
    Seat seat =
        server.seat(
            new Seat.Terms(
                Objects.requireNonNullElse(request.user(), terms.user()),
                terms.priority(),
                terms.queueing() && TrackInfo.canQueue(track),
                terms.receiveOnly(),
                false),
            answer -> {
              if (answer.trackInfo() != null) {
                leg.voice().send(answer);
              }
            });
    tracks.put(track, seat);
    return seat;
  }

  private @Nullable String trackOf(Seat seat) {
    return tracks.entrySet().stream()
        .filter(entry -> entry.getValue() == seat)
        .map(Map.Entry::getKey)
        .findAny()
        .orElse(null);
  }

  @Override
  public void voiceArrived(boolean speech) {
    sender.voiceArrived(speech);
  }

  /** The sender leaves last, or the floor would pass to a neighbour that is leaving too. */
  @Override
  public void leave() {
    Stream.concat(Stream.of(main), tracks.values().stream())
        .filter(seat -> seat != sender)
        .forEach(Seat::leave);
    sender.leave();
  }
}
