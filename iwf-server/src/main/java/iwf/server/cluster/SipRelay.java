package iwf.server.cluster;

import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import iwf.core.directory.McpttId;
import iwf.server.calls.Share;
import iwf.server.calls.Switchroom;
import iwf.sip.mcptt.McpttSignalling;
import iwf.sip.stack.Hop;
import iwf.sip.stack.Siblings;
import iwf.sip.stack.Siblings.Place;
import iwf.sip.stack.SipAddress.Transport;
import iwf.sip.stack.SipRequest;
import iwf.sip.stack.SipStack;
import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Takes each new SIP request to the node that runs what it is about. */
final class SipRelay implements Siblings {
  private final McpttSignalling sip;
  private final Switchroom room;
  private final Majority majority;
  private final SipStack stack;
  private final Supplier<Share> running;
  private final Supplier<List<Status>> others;
  private volatile @Nullable Bus bus;

  /** Before signalling starts. {@code others} are the nodes that are there. */
  SipRelay(
      McpttSignalling sip,
      Switchroom room,
      Majority majority,
      Supplier<Share> running,
      Supplier<List<Status>> others) {
    this.majority = majority;
    this.sip = sip;
    this.room = room;
    this.running = running;
    this.others = others;
    this.stack = sip.standBy(this);
  }

  void use(Bus joined) {
    joined.on("request", message -> serve(joined, message.body()));
    joined.on(
        "response",
        message ->
            stack.answered(message.body().getString("ticket"), message.body().getBinary("octets")));
    bus = joined;
  }

  @Override
  public Place placeOf(SipRequest request, Hop source) {
    if (!majority.isPresent()) {
      // Its probes go unanswered too, so that the peer turns to another node.
      return Place.NOT_YET;
    }
    if (request.method().equals("OPTIONS") || request.method().equals("ACK")) {
      return Place.HERE;
    }
    List<McpttId> ids = sip.mentionsIn(request, source);
    if (!Collections.disjoint(room.temporaryGroups(), ids)) {
      return Place.HERE;
    }
    Share share = running.get();
    String key = share.cells().keyOf(ids);
    List<Status> nodes = others.get();
    Optional<Status> owner =
        nodes.stream().filter(node -> !Collections.disjoint(node.temporaries(), ids)).findAny();
    if (owner.isEmpty() && share.has(key)) {
      return Place.HERE;
    }
    return owner
        .or(
            () ->
                nodes.stream()
                    .filter(node -> new Share(share.cells(), node.keys()).has(key))
                    .findAny())
        .<Place>map(node -> new At(node.id()))
        .orElse(Place.NOT_YET);
  }

  @Override
  public boolean isAlive(String sibling) {
    return others.get().stream()
        .anyMatch(node -> node.id().equals(sibling) && !node.keys().isEmpty());
  }

  @Override
  public void pass(String sibling, String ticket, Hop source, byte[] request) {
    Bus joined = Objects.requireNonNull(bus);
    joined.send(
        sibling,
        "request",
        JsonObject.of("from", joined.id, "ticket", ticket)
            .put("transport", source.transport().name())
            .put("host", source.host().getHostAddress())
            .put("port", source.address().getPort())
            .put("names", new JsonArray(List.copyOf(source.names())))
            .put("octets", request));
  }

  private void serve(Bus joined, JsonObject body) {
    Hop source =
        new Hop(
            Transport.valueOf(body.getString("transport")),
            new InetSocketAddress(body.getString("host"), body.getInteger("port")),
            body.getJsonArray("names").stream().map(Object::toString).collect(Collectors.toSet()));
    String from = body.getString("from");
    String ticket = body.getString("ticket");
    stack.relayed(
        source,
        body.getBinary("octets"),
        response ->
            joined.send(from, "response", JsonObject.of("ticket", ticket).put("octets", response)));
  }
}
