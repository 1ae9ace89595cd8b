package iwf.sip.stack;

import iwf.security.Secret;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One user's password, and the challenges that it last answered (RFC 3261 22). Later requests
 * answer those unasked, which spares a call its first round trip.
 */
public final class Credentials {
  private static final int MAX_REMEMBERED = 8;

  /**
   * Who asks. A proxy challenges all that passes it, but a registrar only what it serves.
   *
   * @param method empty for a proxy
   */
  record Asker(String realm, String method) {
    String header() {
      return method.isEmpty() ? BY_PROXY : BY_SERVER;
    }
  }

  private static final String BY_PROXY = "Proxy-Authorization";
  private static final String BY_SERVER = "Authorization";

  private final String user;
  private final Secret password;
  private final Map<Asker, Challenge> latest = new LinkedHashMap<>();

  public Credentials(String user, Secret password) {
    this.user = user;
    this.password = password;
  }

  /**
   * Takes the challenges of a response.
   *
   * @param answered those whom this request has answered on being asked; it is added to
   * @return whether the request is worth sending again
   */
  boolean learn(SipResponse response, Set<Asker> answered) {
    Map<Asker, Challenge> asked = new LinkedHashMap<>();
    read(response.values("Proxy-Authenticate"), "", asked);
    read(response.values("WWW-Authenticate"), response.method(), asked);
    if (latest.size() + asked.size() > MAX_REMEMBERED) {
      latest.keySet().retainAll(answered);
    }
    boolean mended = !asked.isEmpty();
    for (Map.Entry<Asker, Challenge> one : asked.entrySet()) {
      if (answered.add(one.getKey()) || one.getValue().isStale()) {
        latest.put(one.getKey(), one.getValue());
      } else {
        // The password is wrong, and each further try brings a lock-out nearer.
        latest.remove(one.getKey());
        mended = false;
      }
    }
    return mended;
  }

  /** A realm lists its algorithms in order of preference (RFC 8760 2.4). */
  private static void read(List<String> headers, String method, Map<Asker, Challenge> into) {
    headers.stream()
        .flatMap(header -> Challenge.parse(header).stream())
        .limit(MAX_REMEMBERED)
        .forEach(one -> into.putIfAbsent(new Asker(one.realm(), method), one));
  }

  /** Replaces the request's answers. */
  void sign(SipRequest request, Set<Asker> asking) {
    request.remove(BY_PROXY);
    request.remove(BY_SERVER);
    latest.forEach(
        (asker, challenge) -> {
          boolean applies = asker.method().isEmpty() || asker.method().equals(request.method());
          if (asking.contains(asker) || (applies && challenge.isReusable())) {
            request.add(
                asker.header(),
                challenge.answer(
                    user,
                    password.reveal(),
                    request.method(),
                    request.uri().toString(),
                    request.content(),
                    Tokens.next()));
          }
        });
  }

  /** An ACK cannot be challenged, so it repeats its INVITE's answers (RFC 3261 13.2.2.4). */
  static SipRequest repeat(SipRequest invite, SipRequest ack) {
    for (String header : List.of(BY_PROXY, BY_SERVER)) {
      invite.values(header).forEach(value -> ack.add(header, value));
    }
    return ack;
  }
}
