package iwf.lmr.websocket;

import iwf.lmr.api.Abilities;
import iwf.lmr.api.Abilities.Feature;
import iwf.lmr.api.AdapterSettings;
import iwf.lmr.api.Codec;
import iwf.lmr.websocket.net.Server;
import iwf.lmr.websocket.net.Token;
import iwf.lmr.websocket.wire.Event;
import iwf.lmr.websocket.wire.Voice;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * One system's settings. They give its abilities, which the gateway needs before any client comes.
 *
 * @param timeout how long the client has to say hello, and to answer anything
 */
record WebSocketSettings(
    Server.Options server, Abilities abilities, Duration pingInterval, Duration timeout) {
  /** It goes into a header as it is. */
  private static final Pattern TOKEN = Pattern.compile("[!-~]{16,512}");

  /** If a client ignores one of these, a request fails in plain sight. */
  private static final List<Feature> USUAL_FEATURES =
      List.of(
          Feature.TALKER_ID,
          Feature.HALF_DUPLEX_CALLS,
          Feature.CALLER_TALKS_FIRST,
          Feature.CALLEE_TALKS_FIRST,
          Feature.AUTOMATIC_ANSWER,
          Feature.MANUAL_ANSWER,
          Feature.ALARMS);

  static WebSocketSettings read(AdapterSettings settings) {
    InetSocketAddress listen = settings.tcpListenAddress("listen", List.of("ws", "wss"));
    Duration timeout = time(settings, "timeout", 10);
    return new WebSocketSettings(
        new Server.Options(listen, tls(settings), token(settings), timeout),
        abilities(settings),
        time(settings, "ping_interval", 2),
        timeout);
  }

  private static Token token(AdapterSettings settings) {
    String secret = settings.text("token").strip();
    if (!TOKEN.matcher(secret).matches()) {
      settings.reject(
          "token",
          "it must have 16 to 512 ASCII characters, and no spaces",
          "make one with: openssl rand -hex 24");
    }
    return new Token(secret);
  }

  private static Optional<Server.Tls> tls(AdapterSettings settings) {
    if (settings.text("listen").strip().toLowerCase(Locale.ROOT).startsWith("wss:")) {
      return Optional.of(
          new Server.Tls(file(settings, "certificate"), file(settings, "private_key")));
    }
    for (String key : List.of("certificate", "private_key")) {
      if (settings.has(key)) {
        settings.reject(key, "only wss:// uses it", "listen on wss://, or remove it");
      }
    }
    return Optional.empty();
  }

  private static Path file(AdapterSettings settings, String key) {
    Path file = settings.path(key);
    if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
      settings.reject(key, file + " is not a file that can be read", "give the path of a PEM file");
    }
    return file;
  }

  private static Abilities abilities(AdapterSettings settings) {
    Codec codec =
        Voice.codec(
            settings.word(
                "codec",
                Voice.CODECS.stream().map(Voice::spell).toList(),
                Voice.spell(Codec.PCM_8K)));
    Abilities abilities =
        Abilities.speaking(codec)
            .withIdsUpTo(
                settings.number("max_talkgroup", 1, Integer.MAX_VALUE, Integer.MAX_VALUE),
                settings.number("max_unit", 1, Integer.MAX_VALUE, Integer.MAX_VALUE));
    List<String> words =
        settings.words("features", spell(List.of(Feature.values())), spell(USUAL_FEATURES));
    for (Feature feature : Feature.values()) {
      abilities = words.contains(Event.spell(feature)) ? abilities.with(feature) : abilities;
    }
    if (abilities.hasPrivateCalls()) {
      needEither(settings, abilities, Feature.AUTOMATIC_ANSWER, Feature.MANUAL_ANSWER);
    }
    if (abilities.has(Feature.HALF_DUPLEX_CALLS)) {
      needEither(settings, abilities, Feature.CALLER_TALKS_FIRST, Feature.CALLEE_TALKS_FIRST);
    }
    return abilities;
  }

  private static void needEither(
      AdapterSettings settings, Abilities abilities, Feature one, Feature other) {
    if (!abilities.has(one) && !abilities.has(other)) {
      settings.reject(
          "features",
          "no private call could be set up with these",
          "add " + Event.spell(one) + ", " + Event.spell(other) + " or both");
    }
  }

  private static List<String> spell(List<Feature> features) {
    return features.stream().map(Event::spell).toList();
  }

  private static Duration time(AdapterSettings settings, String key, int seconds) {
    Duration time = settings.duration(key, Duration.ofSeconds(seconds));
    if (time.toMillis() < 100 || time.toSeconds() > 300) {
      settings.reject(key, "it is out of range", "use a time from 100ms to 5m");
    }
    return time;
  }
}
