package iwf.config;

import iwf.config.Settings.Address;
import iwf.config.Settings.Media;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Every port that the file names, so that a clash is found before anything is bound. */
final class Ports {
  private record Port(boolean udp, int number) {}

  private record Use(Value value, Port port, InetAddress ip) {}

  private final List<Use> listeners = new ArrayList<>();
  private final List<Use> peers = new ArrayList<>();

  Optional<Address> listen(Value value, List<String> schemes) {
    return note(listeners, value, Addresses.local(value, schemes));
  }

  Optional<Address> peer(Value value, List<String> schemes) {
    return note(peers, value, Addresses.peer(value, schemes));
  }

  private static Optional<Address> note(List<Use> uses, Value value, Optional<Address> read) {
    read.ifPresent(
        address -> {
          Port port = new Port(address.scheme().equals("udp"), address.port());
          Addresses.ip(address.host()).ifPresent(ip -> uses.add(new Use(value, port, ip)));
        });
    return read;
  }

  void check(Optional<Media> media) {
    listeners.sort(Comparator.comparingInt(use -> use.value().line()));
    Map<Port, List<Use>> taken = new HashMap<>();
    for (Use use : listeners) {
      List<Use> others = taken.computeIfAbsent(use.port(), port -> new ArrayList<>());
      for (Use other : others) {
        if (other.value() != use.value() && overlap(other.ip(), use.ip())) {
          use.value().reject("is already used by " + where(other), "choose another port");
        }
      }
      others.add(use);
      if (media.filter(range -> isInside(use, range)).isPresent()) {
        use.value().reject("is inside media.ports", "choose a port outside that range");
      }
    }
    for (Use peer : peers) {
      for (Use own : taken.getOrDefault(peer.port(), List.of())) {
        boolean same =
            own.ip().equals(peer.ip())
                || (own.ip().isAnyLocalAddress() && peer.ip().isLoopbackAddress());
        if (same && !own.value().isFaulty()) {
          peer.value()
              .reject(
                  "is the gateway's own " + where(own),
                  "give the address that the peer listens on");
        }
      }
    }
  }

  private static String where(Use use) {
    return use.value().path() + " on line " + use.value().line();
  }

  private static boolean isInside(Use use, Media media) {
    int number = use.port().number();
    return use.port().udp()
        && number >= media.firstPort()
        && number <= media.lastPort()
        && overlap(use.ip(), media.address());
  }

  private static boolean overlap(InetAddress a, InetAddress b) {
    return a.equals(b) || a.isAnyLocalAddress() || b.isAnyLocalAddress();
  }
}
