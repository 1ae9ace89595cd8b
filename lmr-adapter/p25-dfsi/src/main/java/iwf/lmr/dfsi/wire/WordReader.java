package iwf.lmr.dfsi.wire;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gathers one transmission's words from its blocks. */
public final class WordReader {
  private Block.@Nullable HeaderPart firstPart;
  private byte[] word = {};
  private int shares;
  private int lastPosition = Block.Voice.SUPERFRAME;

  /** The word that this block completes, if it does, and if its errors can be corrected. */
  public @Nullable Word read(Block block) {
    if (block instanceof Block.HeaderPart part) {
      return header(part);
    }
    return block instanceof Block.Voice voice ? embedded(voice) : null;
  }

  private @Nullable Word header(Block.HeaderPart part) {
    Block.HeaderPart before = firstPart;
    firstPart = part.first() ? part : null;
    if (part.first() || before == null) {
      return null;
    }
    IntStream symbols =
        IntStream.concat(IntStream.of(before.symbols()), IntStream.of(part.symbols()));
    return Word.Header.decode(ReedSolomon.octets(symbols.toArray()));
  }

  private @Nullable Word embedded(Block.Voice voice) {
    int position = voice.position();
    if (position <= lastPosition || position / Block.Voice.LDU != lastPosition / Block.Voice.LDU) {
      word = new byte[Block.Voice.SHARES * Block.Voice.SHARE];
      shares = 0;
    }
    lastPosition = position;
    int share = Block.Voice.shareOf(position);
    if (share >= 0 && share < Block.Voice.SHARES) {
      System.arraycopy(voice.share(), 0, word, share * Block.Voice.SHARE, Block.Voice.SHARE);
      shares++;
    }
    // The parity makes up for one lost frame. With more, the blanks might pass for a word.
    if (share < Block.Voice.SHARES - 1 || shares < Block.Voice.SHARES - 1) {
      return null;
    }
    shares = 0;
    return position < Block.Voice.LDU
        ? Word.LinkControl.decode(word)
        : Word.EncryptionSync.decode(word);
  }
}
