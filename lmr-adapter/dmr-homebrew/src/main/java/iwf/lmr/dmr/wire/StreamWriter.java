package iwf.lmr.dmr.wire;

import iwf.lmr.api.VoiceFrame;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;

/** Makes the packets of one transmission: headers, whole superframes, and a terminator. */
public final class StreamWriter {
  /** So that the loss of one does not cost the first 360 ms. */
  private static final int HEADERS = 2;

  private final Route route;
  private final int colour;
  private final LinkControl control;
  private final List<LinkControl> alias;
  private final Consumer<Dmrd> out;
  private final int stream = ThreadLocalRandom.current().nextInt();
  private final List<VoiceFrame> bundle = new ArrayList<>(Burst.FRAMES);
  private byte[] embedded = {};
  private int sequence;
  private int bursts;

  /**
   * Sends nothing before the first frame.
   *
   * @param name the talker alias, or empty
   */
  public StreamWriter(
      Route route, int colour, LinkControl control, String name, Consumer<Dmrd> out) {
    this.route = route;
    this.colour = colour;
    this.control = control;
    this.alias = TalkerAlias.encode(name);
    this.out = out;
  }

  public void add(VoiceFrame frame) {
    while (sequence < HEADERS) {
      send(Dmrd.HEADER, Burst.control(Dmrd.HEADER, colour, control));
    }
    bundle.add(frame);
    if (bundle.size() < Burst.FRAMES) {
      return;
    }
    int position = bursts % Burst.SUPERFRAME;
    if (position == 0) {
      embedded = EmbeddedLc.encode(embeddedIn(bursts / Burst.SUPERFRAME));
    }
    send(
        position == 0 ? Dmrd.VOICE_SYNC : position,
        Burst.voice(position, colour, embedded, bundle));
    bursts++;
    bundle.clear();
  }

  /** Speech ends with a superframe (TS 102 361-1 5.1.2), so silence fills the last one. */
  public void end() {
    while (!bundle.isEmpty() || bursts % Burst.SUPERFRAME != 0) {
      add(Burst.SILENCE);
    }
    if (bursts > 0) {
      send(Dmrd.TERMINATOR, Burst.control(Dmrd.TERMINATOR, colour, control));
    }
  }

  /** Every other superframe keeps the ids, which a radio needs to join late. */
  private LinkControl embeddedIn(int superframe) {
    return alias.isEmpty() || superframe % 2 == 0
        ? control
        : alias.get(superframe / 2 % alias.size());
  }

  private void send(int type, Burst burst) {
    out.accept(new Dmrd(sequence++ & 0xFF, route, type, stream, burst));
  }
}
