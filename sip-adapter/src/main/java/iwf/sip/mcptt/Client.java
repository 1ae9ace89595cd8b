package iwf.sip.mcptt;

import iwf.core.clients.Binding;
import iwf.core.directory.McpttId;

/** A client that we serve, for as long as its binding lasts. Any thread may read its fields. */
final class Client {
  volatile Binding binding;
  volatile Peer peer;

  Client(Binding binding, Peer peer) {
    this.binding = binding;
    this.peer = peer;
  }

  McpttId user() {
    return binding.user();
  }
}
