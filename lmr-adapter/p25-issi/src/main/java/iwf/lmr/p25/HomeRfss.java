package iwf.lmr.p25;

import iwf.lmr.api.AdapterHost;
import iwf.lmr.api.Channel;
import iwf.lmr.api.ChannelEvents;
import iwf.lmr.p25.wire.Parameters;
import iwf.lmr.p25.wire.Party;
import iwf.lmr.p25.wire.Rejection;
import iwf.lmr.p25.wire.RfssName;
import iwf.lmr.p25.wire.Sdp;
import iwf.sip.stack.ServerTransaction;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The running adapter as a home: its talkgroups, and the RFSSs that may serve them. */
final class HomeRfss extends SipEndpoint implements Rfss {
  private static final Logger log = LoggerFactory.getLogger(HomeRfss.class);

  /** The name in a Via. */
  private static final Pattern SENT_BY = Pattern.compile("\\s([^\\s;:]+)\\s*(?:[;:]|$)");

  private final Map<RfssName, ServingPeer> peers = new LinkedHashMap<>();
  private final Map<Integer, HomeGroup> groups = new LinkedHashMap<>();
  private String lastStranger = "";
  private boolean stopped;

  HomeRfss(AdapterHost host, IssiSettings settings) throws IOException {
    super(host, settings);
    settings
        .peers()
        .forEach((name, address) -> peers.put(name, new ServingPeer(this, name, address)));
    start(peers.values().iterator().next().sip());
    peers.values().forEach(ServingPeer::start);
  }

  @Override
  public Channel join(int talkgroup, ChannelEvents events) {
    var group = new HomeGroup(this, talkgroup, events);
    if (groups.putIfAbsent(talkgroup, group) != null) {
      throw new IllegalStateException("talkgroup " + talkgroup + " is joined already");
    }
    peers.values().forEach(peer -> peer.askAfter(talkgroup));
    return group;
  }

  @Override
  public CompletionStage<Void> stop() {
    stopped = true;
    peers.values().forEach(ServingPeer::close);
    groups.values().forEach(HomeGroup::close);
    return close();
  }

  Collection<ServingPeer> peers() {
    return peers.values();
  }

  /** The link is up while any serving RFSS answers. */
  void lost(ServingPeer peer) {
    groups.values().forEach(group -> group.drop(peer));
    if (peers.values().stream().noneMatch(ServingPeer::isUp)) {
      host.linkDown(
          peers.values().stream()
              .map(ServingPeer::fault)
              .filter(fault -> !fault.isEmpty())
              .distinct()
              .collect(Collectors.joining("; ")));
    }
  }

  @Override
  public boolean admits(InetAddress sender) {
    return !stopped && !at(sender).isEmpty();
  }

  /** An RFSS may send from another port than the one that it listens on. */
  @Override
  public InetSocketAddress responseAddress(InetSocketAddress source, InetSocketAddress standard) {
    List<ServingPeer> there = at(source.getAddress());
    return there.size() == 1 && !standard.equals(source)
        ? there.get(0).sip().hop().address()
        : source;
  }

  @Override
  public void request(ServerTransaction transaction) {
    SipRequest request = transaction.request();
    ServingPeer peer = sender(transaction);
    if (peer == null) {
      refuse(transaction, Rejection.GROUP_NOT_ALLOWED);
      return;
    }
    peer.heard();
    boolean register = request.method().equals("REGISTER");
    Optional<Party> party = Party.of(request.to(), settings.home());
    HomeGroup group =
        party.filter(named -> !named.isUnit()).map(named -> groups.get(named.id())).orElse(null);
    if (!register && !request.method().equals("INVITE")) {
      Sip.refuseMethod(transaction);
    } else if (Party.isUnit(request.to())) {
      refuse(transaction, register ? Rejection.UNKNOWN_UNIT : Rejection.UNKNOWN_CALLEE);
    } else if (group == null) {
      refuse(transaction, Rejection.UNKNOWN_GROUP);
    } else if (register) {
      register(transaction, peer, group);
    } else {
      invite(transaction, peer, group);
    }
  }

  /** Without a Contact it only asks (RFC 3261 10.2.3). */
  private void register(ServerTransaction transaction, ServingPeer peer, HomeGroup group) {
    SipRequest request = transaction.request();
    if (request.header("Contact").isPresent()) {
      long most = Registration.EXPIRES.toSeconds();
      Duration expires = Duration.ofSeconds(Math.min(Sip.expiry(request).orElse(most), most));
      boolean afresh = peer.register(group.number(), request.callId(), expires);
      // After the answer, which an INVITE must not overtake.
      host.execute(() -> group.registered(peer, afresh));
    }
    long left = peer.registeredFor(group.number()).toSeconds();
    SipResponse ok =
        left == 0
            ? transaction.response(200).add("Allow", Sip.ALLOW)
            : Sip.with(
                Parameters.groupProfile(settings.priority()),
                peer.sip().response(transaction, 200, Party.talkgroup(group.number())));
    transaction.send(ok.add("Expires", Long.toString(left)));
  }

  /** An RFSS that calls a group serves it, even if we have restarted since it said so. */
  private void invite(ServerTransaction invite, ServingPeer peer, HomeGroup group) {
    Optional<Sdp> offer = peer.sip().media(invite.request());
    if (offer.isEmpty()) {
      peer.sip().refuseMedia(invite);
      return;
    }
    if (!peer.serves(group.number())) {
      peer.register(group.number(), "", Registration.EXPIRES);
    }
    group.invited(peer, new SipGroupCall.Offer(peer.sip(), invite, group.number(), offer.get()));
  }

  /** It must have both the name and the host of one of ours. */
  private @Nullable ServingPeer sender(ServerTransaction transaction) {
    Matcher via = SENT_BY.matcher(transaction.request().header("Via").orElse(""));
    Optional<RfssName> name = via.find() ? RfssName.parse(via.group(1)) : Optional.empty();
    InetAddress source = transaction.source().host();
    ServingPeer peer = name.map(peers::get).filter(named -> named.isAt(source)).orElse(null);
    if (peer == null) {
      String stranger =
          name.map(RfssName::toString).orElse("an RFSS with no name")
              + " at "
              + source.getHostAddress();
      if (!stranger.equals(lastStranger)) {
        lastStranger = stranger;
        log.warn("{}: {} is refused: it is not listed under serving", host.systemName(), stranger);
      }
    }
    return peer;
  }

  private List<ServingPeer> at(InetAddress address) {
    return peers.values().stream().filter(peer -> peer.isAt(address)).toList();
  }

  private void refuse(ServerTransaction transaction, Rejection rejection) {
    transaction.refuse(rejection.response(transaction, settings.rfss()), rejection.label());
  }
}
