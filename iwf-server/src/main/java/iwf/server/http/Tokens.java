package iwf.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vertx.core.http.HttpServerRequest;
import iwf.config.Settings.Admin;
import iwf.security.Secret;
import java.io.IOException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Who may use the API. Immutable. */
final class Tokens {

  private static final Pattern BEARER = Pattern.compile("(?i:Bearer) +(\\S+) *");

  /** A browser cannot give a WebSocket a header, but it can ask for a subprotocol. */
  private static final Pattern SUBPROTOCOL = Pattern.compile("iwf\\.bearer\\.((?:[0-9a-f]{2})++)");

  static final Tokens NONE = new Tokens(List.of());

  private final List<Admin.Token> tokens;

  private Tokens(List<Admin.Token> tokens) {
    this.tokens = tokens;
  }

  /** Those of the settings; or, if there are none, the one in the state folder. It blocks. */
  static Tokens of(Admin admin, Path state) throws IOException {
    if (!admin.tokens().isEmpty()) {
      return new Tokens(admin.tokens());
    }
    Secret secret = GeneratedToken.readOrMake(state);

    return new Tokens(List.of(new Admin.Token(Admin.MAIN_TOKEN, Admin.Role.OPERATOR, secret)));
  }

  boolean has(Admin.Token token) {
    return tokens.contains(token);
  }

  Optional<Admin.Token> shownBy(HttpServerRequest request) {
    return shown(request)
        .flatMap(
            shown ->
                tokens.stream()
                    .filter(
                        one -> MessageDigest.isEqual(shown, one.secret().reveal().getBytes(UTF_8)))
                    .findFirst());
  }

  private static Optional<byte[]> shown(HttpServerRequest request) {
    Matcher bearer = BEARER.matcher(Objects.toString(request.getHeader("Authorization"), ""));
    if (bearer.matches()) {
      return Optional.of(bearer.group(1).getBytes(UTF_8));
    }
    Matcher offer =
        SUBPROTOCOL.matcher(Objects.toString(request.getHeader("Sec-WebSocket-Protocol"), ""));
    return offer.find() ? Optional.of(HexFormat.of().parseHex(offer.group(1))) : Optional.empty();
  }
}
