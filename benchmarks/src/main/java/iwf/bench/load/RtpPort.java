package iwf.bench.load;

import io.netty.buffer.ByteBuf;
import iwf.lmr.api.Codec;
import iwf.media.rtp.RtpHeader;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;

/** One socket for any number of RTP streams, which are told apart by their far ends. */
final class RtpPort {
  static final int AMR_WB_TYPE = 97;

  private final Reactor.Socket socket;
  private final Map<InetSocketAddress, Ear> ears = new HashMap<>();
  private int lastSsrc;

  RtpPort(Reactor reactor) {
    this.socket = reactor.open(this::received);
  }

  int port() {
    return socket.port();
  }

  Stream connect(InetSocketAddress far, Ear ear) {
    Stream stream = new Stream(far, ear);
    ears.put(far, ear);
    return stream;
  }

  private void received(ByteBuf packet, InetSocketAddress sender) {
    Ear ear = ears.get(sender);
    if (ear != null) {
      ear.hear(packet.skipBytes(RtpHeader.SIZE).nioBuffer());
    }
  }

  /** Speech to and from one far end, with no floor control. */
  final class Stream implements Mouth {
    private final InetSocketAddress far;
    private final Ear ear;
    private int ssrc = ++lastSsrc;
    private int sequence;

    private Stream(InetSocketAddress far, Ear ear) {
      this.far = far;
      this.ear = ear;
    }

    void sendAs(int granted) {
      ssrc = granted;
    }

    @Override
    public void keyUp(Runnable granted) {
      granted.run();
    }

    @Override
    public void send(Speech speech, int index) {
      Codec codec = speech.codec();
      int type = codec.equals(Codec.AMR_WB) ? AMR_WB_TYPE : 0;
      ByteBuf packet = socket.buffer().writeByte(0x80).writeByte(index == 0 ? 0x80 | type : type);
      packet.writeShort(++sequence).writeInt(sequence * codec.samplesPerFrame()).writeInt(ssrc);
      socket.send(packet.writeBytes(speech.sent().get(index).array()), far);
    }

    @Override
    public void unkey() {}

    void close() {
      ears.remove(far, ear);
    }
  }
}
