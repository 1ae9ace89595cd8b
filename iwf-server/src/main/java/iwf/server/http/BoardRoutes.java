package iwf.server.http;

import iwf.config.Settings.Admin;
import iwf.core.directory.McpttId;
import iwf.server.live.Board;
import iwf.server.live.Topic;
import java.util.EnumSet;
import java.util.List;

/** The routes that say how things stand. */
final class BoardRoutes {
  private static final int MAX_AUDIT_PAGE = 500;

  record Session(String name, Admin.Role role) {}

  record Status(
      Record gateway,
      List<Record> links,
      long groups,
      List<Record> calls,
      List<Record> emergencies) {}

  private BoardRoutes() {}

  static void addTo(Api api, Board board, AuditTrail audit) {
    api.view("/session", ask -> new Session(ask.token().name(), ask.token().role()));
    api.view(
        "/status",
        ask ->
            new Status(
                board.views(Topic.GATEWAY).get(0),
                board.views(Topic.LINKS),
                board.views(Topic.GROUPS).size(),
                board.views(Topic.CALLS),
                board.views(Topic.EMERGENCIES)));
    for (Topic topic : EnumSet.complementOf(EnumSet.of(Topic.GATEWAY))) {
      api.view("/" + Json.word(topic), ask -> board.views(topic));
    }
    api.view("/groups/:group", ask -> group(board, ask.id("group")));
    api.query(
        "/audit",
        ask -> {
          ask.allow(List.of("before", "limit"));
          return audit.before(
              ask.number("before", Long.MAX_VALUE, Long.MAX_VALUE),
              (int) ask.number("limit", MAX_AUDIT_PAGE, 100));
        });
  }

  static Record group(Board board, McpttId id) {
    return board
        .view(Topic.GROUPS.item(id))
        .orElseThrow(() -> new Problem(404, "There is no group " + id + "."));
  }
}
