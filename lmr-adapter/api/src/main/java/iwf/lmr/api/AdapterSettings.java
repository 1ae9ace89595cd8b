package iwf.lmr.api;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/**
 * One radio system's or vocoder's keys in the settings file.
 *
 * <p>No method throws. A missing or bad value is recorded with its file and line, and a harmless
 * placeholder is returned, so that the operator sees every fault at once. An adapter made from
 * faulty settings is never started.
 */
public interface AdapterSettings {
  /** Whether the key is present. */
  boolean has(String key);

  /** A required value, exactly as written. */
  String text(String key);

  /** An optional value, exactly as written. */
  String text(String key, String fallback);

  /** A required password or token, given under this key or in a file named by {@code KEY_file}. */
  String secret(String key);

  /** A required whole number from {@code min} to {@code max}, inclusive. */
  int number(String key, int min, int max);

  /** An optional whole number from {@code min} to {@code max}, inclusive. */
  int number(String key, int min, int max, int fallback);

  /** An optional {@code true} or {@code false}. */
  boolean flag(String key, boolean fallback);

  /** An optional one of these words, which are in lower case. */
  String word(String key, List<String> known, String fallback);

  /** An optional list of them, which may be empty. */
  List<String> words(String key, List<String> known, List<String> fallback);

  /** A required path. One that is relative starts at the folder of the settings file. */
  Path path(String key);

  /** An optional time above zero, such as {@code 500ms} or {@code 30s}. */
  Duration duration(String key, Duration fallback);

  /** A required {@code udp://address:port} to listen on. The host is an IP address. */
  InetSocketAddress listenAddress(String key);

  /** A required {@code scheme://address:port} to listen on with TCP, in one of these schemes. */
  InetSocketAddress tcpListenAddress(String key, List<String> schemes);

  /** A required {@code udp://host:port} of a peer, unresolved: see {@link AdapterHost#resolve}. */
  InetSocketAddress peerAddress(String key);

  /** A required list of them, of at least one. */
  List<InetSocketAddress> peerAddresses(String key);

  /** A required {@code tcp://host:port} of a peer, unresolved. */
  InetSocketAddress tcpPeerAddress(String key);

  /** An optional list whose items have keys of their own. */
  List<AdapterSettings> entries(String key);

  /** Records a fault that the adapter found itself. Only a key's first fault is reported. */
  void reject(String key, String cause, String remedy);
}
