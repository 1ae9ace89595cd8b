package iwf.lmr.testkit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A certificate authority in a folder, played by OpenSSL. */
public final class Authority {
  private static final String P_256 = "ec -pkeyopt ec_paramgen_curve:P-256";

  /** PEM files. */
  public record Holder(Path certificate, Path key) {}

  private final Path folder;
  private final String name;

  /** Writes {@code NAME.pem} and {@code NAME.key}. */
  public Authority(Path folder, String name) throws IOException, InterruptedException {
    this.folder = folder;
    this.name = name;
    openssl(
        "req -x509 -newkey %s -nodes -days 90 -subj /CN=%s -keyout %<s.key -out %<s.pem"
            .formatted(P_256, name));
  }

  private Authority(Authority parent, String name) {
    this.folder = parent.folder;
    this.name = name;
  }

  public Path certificate() {
    return folder.resolve(name + ".pem");
  }

  /** An authority under this one. */
  public Authority delegate(String child) throws IOException, InterruptedException {
    issue(child, P_256, 90, "basicConstraints=critical,CA:true");
    return new Authority(this, child);
  }

  /** For 30 days, to names such as {@code DNS:a.example,IP:127.0.0.1}. */
  public Holder issue(String holder, String names) throws IOException, InterruptedException {
    return issue(holder, names, 30);
  }

  /** With -1 days it has expired. */
  public Holder issue(String holder, String names, int days)
      throws IOException, InterruptedException {
    return issue(holder, P_256, days, "subjectAltName=" + names);
  }

  /** Writes {@code HOLDER.pem} and {@code HOLDER.key}. The holder is also the common name. */
  public Holder issue(String holder, String keyType, int days, String extensions)
      throws IOException, InterruptedException {
    Files.writeString(folder.resolve("extensions"), extensions);
    openssl(
        "req -newkey %s -nodes -subj /CN=%s -keyout %<s.key -out request"
            .formatted(keyType, holder));
    openssl(
        "x509 -req -in request -CA %s.pem -CAkey %<s.key -days %d -extfile extensions -out %s.pem"
            .formatted(name, days, holder));
    return new Holder(folder.resolve(holder + ".pem"), folder.resolve(holder + ".key"));
  }

  private void openssl(String arguments) throws IOException, InterruptedException {
    Programs.runLine(folder, "openssl " + arguments);
  }
}
