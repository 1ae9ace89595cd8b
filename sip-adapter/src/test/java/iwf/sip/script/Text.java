package iwf.sip.script;

import java.io.OutputStream;
import java.net.SocketAddress;
import java.util.List;

/**
 * A message as a scripted peer saw it: one character for each octet.
 *
 * @param stream the connection that it came by; null for UDP
 */
public record Text(String whole, SocketAddress source, OutputStream stream) {
  public boolean byTcp() {
    return stream != null;
  }

  public String firstLine() {
    return whole.substring(0, whole.indexOf("\r\n"));
  }

  public String body() {
    return whole.substring(whole.indexOf("\r\n\r\n") + 4);
  }

  public List<String> headers(String name) {
    return whole
        .substring(0, whole.indexOf("\r\n\r\n"))
        .lines()
        .filter(line -> line.startsWith(name + ": "))
        .map(line -> line.substring(name.length() + 2))
        .toList();
  }

  /** Null if there is none. */
  public String header(String name) {
    return headers(name).stream().findFirst().orElse(null);
  }

  public String contactUri() {
    String contact = header("Contact");
    return contact.substring(contact.indexOf('<') + 1, contact.indexOf('>'));
  }
}
