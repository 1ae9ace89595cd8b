package iwf.bench.load;

import iwf.bench.Figure;
import iwf.bench.Report;
import iwf.bench.Run;
import iwf.lab.audio.BandMeasure;
import iwf.lab.audio.Sound;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Vocoder;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;

/** The processor time that speech takes, in turns with rtpengine. */
public final class Relaying {
  private static final String LOOPS = "vert.x-eventloop";

  private Relaying() {}

  /** AMR-WB from one phone to one other, which is all that rtpengine does. */
  public static List<Figure> relay(Run run, int calls) throws Exception {
    List<Group> groups = Group.chats(1, run.either(calls, 3), 2, false);
    Speech speech = Speech.of(run.either(250, 30), Codec.AMR_WB, Codec.AMR_WB);
    try (Rig rig = new Rig(run, groups);
        Rtpengine rtpengine = new Rtpengine(run, rig.reactor)) {
      Paths ours = Paths.through(rig, groups, speech);
      Paths theirs = rtpengine.paths(groups.size(), speech);
      warmUp(run, ours, theirs);
      Tally heard = new Tally();
      Tally heardThere = new Tally();
      Turns cost = new Turns();
      Turns costThere = new Turns();
      long allocated = rig.jvm.allocatedBytes("");
      long onLoops = rig.jvm.allocatedBytes(LOOPS);
      for (int round = 1; round <= run.either(5, 1); round++) {
        run.progress("round " + round);
        cost.add(ours.talk(heard).perPacket());
        costThere.add(theirs.talk(heardThere).perPacket());
      }
      double packets = heard.delays.count();
      double garbage = (double) (rig.jvm.allocatedBytes(LOOPS) - onLoops) / packets;
      double inAll = (double) (rig.jvm.allocatedBytes("") - allocated) / packets;
      return List.of(
          cost.over(costThere)
              .figure("Relaying " + groups.size() + " calls: CPU for a packet, to rtpengine's", "")
              .atMost(0.7),
          cost.figure("Relaying: the gateway's", "us"),
          costThere.figure("Relaying: rtpengine's", "us"),
          heard.loss("Relaying: frames lost"),
          heardThere.loss("Relaying: frames that rtpengine lost").atMost(Double.NaN),
          Figure.of("Relaying: garbage for a packet", garbage, "B")
              .atMost(0)
              .noting(
                  "on the event loops, with floor control; "
                      + Report.number(inAll)
                      + " on all threads"));
    }
  }

  /** G.711 from one phone, to AMR-WB at 12.65 kbit/s for one other. */
  public static List<Figure> transcode(Run run) throws Exception {
    List<Group> groups = Group.chats(1, run.either(40, 2), 2, false);
    Speech speech = Speech.of(run.either(250, 30), Codec.PCMU, Codec.AMR_WB);
    try (Rig rig = new Rig(run, groups);
        Rtpengine rtpengine = new Rtpengine(run, rig.reactor)) {
      Paths ours = Paths.through(rig, groups, speech);
      Paths theirs = rtpengine.paths(groups.size(), speech);
      warmUp(run, ours, theirs);
      Tally heard = new Tally();
      Turns cost = new Turns();
      Turns costThere = new Turns();
      Turns bare = new Turns();
      List<Ear.Arrival> tape = List.of();
      for (int round = 1; round <= run.either(4, 1); round++) {
        run.progress("round " + round);
        cost.add(ours.talk(heard).perPacket());
        bare.add(bareEncoder(speech));
        tape = rig.reactor.call(theirs.firstEar()::record);
        // Its resampler is not ours, so its frames are not known by their bits.
        costThere.add(theirs.talk(new Tally()).perPacket());
      }
      return List.of(
          cost.over(bare)
              .figure("Transcoding G.711 to AMR-WB: CPU, to the bare encoder's", "")
              .atMost(1.25),
          cost.over(costThere).figure("Transcoding: CPU, to rtpengine's", "").atMost(1),
          cost.figure("Transcoding: the gateway's, for a frame", "us"),
          bare.figure("Transcoding: the bare encoder's", "us"),
          costThere.figure("Transcoding: rtpengine's", "us"),
          heard.loss("Transcoding: frames lost"),
          score(speech, tape));
    }
  }

  private static void warmUp(Run run, Paths ours, Paths theirs) throws Exception {
    run.progress("warming up");
    for (int round = 0; round < run.either(4, 1); round++) {
      ours.talk(new Tally());
    }
    theirs.talk(new Tally());
  }

  /** Microseconds for a frame, in a loop with nothing else to do. */
  private static double bareEncoder(Speech speech) {
    int passes = 8;
    List<short[]> frames =
        Sound.decode(Speech.VOCODERS.require(speech.codec()), speech.frames())
            .resample(16_000)
            .frames();
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    try (Vocoder.Encoder encoder = Speech.VOCODERS.amrWb().newEncoder()) {
      long before = threads.getCurrentThreadCpuTime();
      for (int pass = 0; pass < passes; pass++) {
        frames.forEach(encoder::encode);
      }
      return (double) (threads.getCurrentThreadCpuTime() - before) / 1e3 / passes / frames.size();
    }
  }

  private static Figure score(Speech speech, List<Ear.Arrival> tape) {
    Sound heard =
        Speech.decode(Codec.AMR_WB, tape.stream().map(arrival -> arrival.payload).toList());
    double score = BandMeasure.of(Speech.sound(speech.length()), heard).bands();
    return Figure.of("Transcoding: the band score of rtpengine's speech", score, "")
        .noting(
            "%d packets of %d octets, for %d frames"
                .formatted(tape.size(), tape.get(tape.size() / 2).payload.length, speech.length()));
  }
}
