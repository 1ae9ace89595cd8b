package iwf.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import iwf.lmr.api.Alarm;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.Codec;
import iwf.lmr.api.Location;
import iwf.lmr.api.Talker;
import iwf.lmr.api.VoiceFrame;
import iwf.lmr.websocket.wire.Address;
import iwf.lmr.websocket.wire.BadEventException;
import iwf.lmr.websocket.wire.Event;
import iwf.lmr.websocket.wire.Fields;
import iwf.lmr.websocket.wire.Voice;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

class WebSocketFuzzTest extends ParserFuzz {
  private static final int MAX_UNIT = 0xFFFFFF;

  private static final List<Consumer<Event>> READERS =
      List.of(
          Address::in,
          Fields::terms,
          Fields::location,
          event -> Fields.talker(event, MAX_UNIT),
          event -> Fields.alarm(event, Fields.unitIfKnown(event, MAX_UNIT)));

  @Override
  protected List<byte[]> samples() {
    Alarm alarm = Alarm.on(1, 51).withText("Mayday \"5\"").withLocation(Location.of(-33.9, 151.2));
    List<byte[]> samples =
        new ArrayList<>(
            texts(
                Fields.withAlarm(Event.of("alarm"), alarm).toString(),
                Fields.withTalker(
                        Address.talkgroup(1).event("key-up"), Talker.of(51).withName("Engine 5"))
                    .toString(),
                Fields.withTerms(Event.of("call"), CallTerms.USUAL).toString()));
    samples.add(new Voice(Address.talkgroup(1), VoiceFrame.of(Codec.IMBE, new byte[11])).toBytes());
    return samples;
  }

  @Override
  protected boolean takes(byte[] input) {
    long taken = Voice.CODECS.stream().filter(codec -> isVoice(input, codec)).count();
    for (Consumer<Event> reader : READERS) {
      try {
        reader.accept(Event.parse(new String(input, UTF_8)));
        taken++;
      } catch (BadEventException refused) {
        // Another reader may take it.
      }
    }
    return taken > 0;
  }

  private static boolean isVoice(byte[] input, Codec codec) {
    try {
      return Voice.read(input, codec).isPresent();
    } catch (BadEventException refused) {
      return false;
    }
  }
}
