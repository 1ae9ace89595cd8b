package iwf.server.recording;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * 16-bit mono at 16 kHz. Its header is mended after each write, so one that is cut short still
 * plays.
 */
final class WavFile implements AutoCloseable {
  private static final int HEADER = 44;
  private static final int RATE = 16_000;

  private final FileChannel file;
  private int length;

  WavFile(Path path) throws IOException {
    file = FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
  }

  void append(byte[] samples) throws IOException {
    write(ByteBuffer.wrap(samples), HEADER + length);
    length += samples.length;
    ByteBuffer header = ByteBuffer.allocate(HEADER).order(ByteOrder.LITTLE_ENDIAN);
    header
        .put("RIFF".getBytes(US_ASCII))
        .putInt(HEADER - 8 + length)
        .put("WAVEfmt ".getBytes(US_ASCII));
    header.putInt(16).putShort((short) 1).putShort((short) 1).putInt(RATE).putInt(2 * RATE);
    header.putShort((short) 2).putShort((short) 16).put("data".getBytes(US_ASCII)).putInt(length);
    write(header.flip(), 0);
  }

  private void write(ByteBuffer bytes, long position) throws IOException {
    while (bytes.hasRemaining()) {
      file.write(bytes, position + bytes.position());
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
