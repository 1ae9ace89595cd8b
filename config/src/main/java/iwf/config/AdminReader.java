package iwf.config;

import iwf.config.Settings.Address;
import iwf.config.Settings.Admin;
import iwf.security.Secret;
import iwf.security.TlsMaterial;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The {@code admin} section: where HTTP is served, and to whom. */
final class AdminReader {
  private static final Address USUAL = new Address("http", "127.0.0.1", 8080);

  /** What a header carries unchanged. */
  private static final Pattern TOKEN = Pattern.compile("[!-~]{1,512}");

  /** Nothing limits guesses, so a token that the network can try must be too long to guess. */
  private static final int MIN_EXPOSED_LENGTH = 20;

  private static final String MAKE_ONE = "make one with: openssl rand -hex 24";

  private final Ports ports;
  private final Secrets secrets;
  private final List<Admin.Token> tokens = new ArrayList<>();

  AdminReader(Ports ports, Secrets secrets) {
    this.ports = ports;
    this.secrets = secrets;
  }

  /** Empty if the section is absent or faulty. */
  Optional<Admin> read(Value admin) {
    if (admin.isEmpty()) {
      return Optional.empty();
    }
    Section keys = admin.section();
    Value listen = keys.get("listen");
    Optional<Address> address =
        listen.isPresent() ? ports.listen(listen, List.of("http", "https")) : Optional.of(USUAL);
    boolean exposed =
        address.filter(one -> !Addresses.socket(one).getAddress().isLoopbackAddress()).isPresent();
    Value tls = keys.get("tls");
    Optional<TlsMaterial> certificate = TlsReader.readOwn(tls, secrets);
    secrets
        .read(keys, "token")
        .ifPresent(
            secret ->
                add(keys, new Admin.Token(Admin.MAIN_TOKEN, Admin.Role.OPERATOR, secret), exposed));
    keys.get("tokens").section().all().forEach(named -> readNamed(named, exposed));
    keys.finish();
    address.ifPresent(one -> checkTls(listen, tls, one.scheme().equals("https"), exposed));
    return address.map(
        one -> new Admin(Addresses.socket(one), certificate.orElse(null), List.copyOf(tokens)));
  }

  private static void checkTls(Value listen, Value tls, boolean https, boolean exposed) {
    if (https && !tls.isPresent()) {
      tls.fault(
          "an https:// address in admin.listen needs admin.tls",
          "add tls: {certificate: console.pem, private_key: console.key}");
    } else if (!https && exposed) {
      listen.reject(
          "would carry tokens and speech over the network in clear",
          "use https:// with admin.tls, or listen on 127.0.0.1");
    } else if (!https && tls.isPresent()) {
      tls.fault("admin.tls needs an https:// address", "use one in admin.listen, or remove it");
    }
  }

  private void readNamed(Value named, boolean exposed) {
    if (!Section.isName(named.key())) {
      named.fault(
          "a key of admin.tokens is not a name", "use up to 64 ASCII letters, digits, - and _");
      return;
    }
    Section keys = named.section();
    Optional<Admin.Role> role =
        keys.require("role", "viewer")
            .oneOf(List.of("viewer", "operator"))
            .map(word -> word.equals("viewer") ? Admin.Role.VIEWER : Admin.Role.OPERATOR);
    Optional<Secret> secret = secrets.require(keys, "token");
    keys.finish();
    if (role.isPresent() && secret.isPresent()) {
      add(keys, new Admin.Token(named.key(), role.get(), secret.get()), exposed);
    }
  }

  private void add(Section keys, Admin.Token token, boolean exposed) {
    Value source = Secrets.source(keys, "token");
    String text = token.secret().reveal();
    if (!TOKEN.matcher(text).matches()) {
      source.fault(source.path() + " is not up to 512 ASCII characters with no spaces", MAKE_ONE);
    } else if (exposed && text.length() < MIN_EXPOSED_LENGTH) {
      source.fault(
          source.path()
              + " has fewer than "
              + MIN_EXPOSED_LENGTH
              + " characters, and admin.listen is open to the network",
          MAKE_ONE);
    }
    for (Admin.Token other : tokens) {
      if (other.name().equals(token.name()) || other.secret().equals(token.secret())) {
        source.fault(
            source.path() + " has the name or the text of the token " + Value.quote(other.name()),
            "give each its own, so that the audit trail can tell them apart");
      }
    }
    tokens.add(token);
  }
}
