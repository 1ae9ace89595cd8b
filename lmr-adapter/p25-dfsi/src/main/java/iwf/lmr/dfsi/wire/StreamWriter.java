package iwf.lmr.dfsi.wire;

import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Lays one transmission out in packets. Each repeats the start, so that any may be the first. */
public final class StreamWriter {
  private final int nac;
  private final Word.Header header;
  private final byte[] linkControl;
  private final byte[] encryptionSync;
  private int frames;

  public StreamWriter(int nac, Word.Header header, Word.LinkControl call) {
    this.nac = nac;
    this.header = header;
    this.linkControl = call.encode();
    this.encryptionSync = new Word.EncryptionSync(header.algorithm()).encode();
  }

  /** What goes before the voice. */
  public List<Payload> opening() {
    Block start = new Block.Start(nac, Block.Start.HEADER);
    int[] symbols = ReedSolomon.symbols(header.encode());
    int half = Block.HeaderPart.SYMBOLS;
    return List.of(
        Payload.of(start),
        Payload.of(new Block.HeaderPart(true, Arrays.copyOf(symbols, half)), start),
        Payload.of(
            new Block.HeaderPart(false, Arrays.copyOfRange(symbols, half, 2 * half)), start));
  }

  public Payload voice(VoiceFrame frame) {
    int position = frames % Block.Voice.SUPERFRAME;
    int superframe = 1 + frames++ / Block.Voice.SUPERFRAME;
    boolean first = position < Block.Voice.LDU;
    byte[] word = first ? linkControl : encryptionSync;
    int at = Block.Voice.shareOf(position) * Block.Voice.SHARE;
    byte[] share =
        at >= 0 && at < word.length
            ? Arrays.copyOfRange(word, at, at + Block.Voice.SHARE)
            : new byte[0];
    return Payload.of(
        new Block.Voice(position, superframe, frame, share),
        new Block.Start(nac, first ? Block.Start.LDU1 : Block.Start.LDU2));
  }

  /** Silence to fill the last LDU: only whole ones go on the air, and it holds the last word. */
  public List<Payload> padding() {
    List<Payload> padding = new ArrayList<>();
    while (frames % Block.Voice.LDU != 0) {
      padding.add(voice(VoiceFrame.lost(Codec.IMBE)));
    }
    return padding;
  }
}
