package iwf.lab.mcptt;

import iwf.core.alert.AlertMessage;
import iwf.core.alert.AlertMessage.Notification;
import iwf.core.alert.AlertMessage.Request;
import iwf.core.alert.AlertSignalling;
import iwf.core.alert.AlertSwitchboard;
import iwf.core.alert.Answer;
import iwf.core.alert.News;
import iwf.core.alert.Particulars;
import iwf.core.alert.Particulars.Scope;
import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.lab.site.Event.Kind;
import iwf.lab.site.Mailbox;
import iwf.lab.site.Site;
import iwf.lmr.api.Location;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * The simulated system's emergency alerts. It accepts every MESSAGE about one, and keeps it to be
 * asked for. Any thread may call it. A result fails, with the gateway's status, if that says no.
 */
public final class AlertConsole implements AlertSwitchboard {
  private final Site site;
  private final AlertSignalling signalling;
  private final Mailbox<AlertMessage> inbox = new Mailbox<>("the alert console");

  AlertConsole(Site site, AlertSignalling signalling) {
    this.site = site;
    this.signalling = signalling;
  }

  /** A phone raises an alert on a group: one of the gateway's, or one of this system's. */
  public CompletableFuture<Void> raise(McpttId user, McpttId group, @Nullable Location location) {
    site.report(Kind.ALERT, user.user() + " raises an alert on " + group.user());
    return tell(group, News.raising(user, location, Particulars.of(Scope.GROUP)));
  }

  /** One user cancels an alert: their own, or another's. */
  public CompletableFuture<Void> cancel(McpttId by, McpttId group, McpttId owner) {
    site.report(Kind.ALERT, by.user() + " cancels the alert of " + owner.user());
    return tell(group, News.cancelling(owner, by, Particulars.of(Scope.GROUP)));
  }

  /** A phone asks the gateway to alert whoever meets the criteria. The receipt names the group. */
  public CompletableFuture<Void> raiseAdHoc(
      McpttId user, String criteria, @Nullable Location location) {
    News news = News.raising(user, location, Particulars.adHoc(criteria, ""));
    return send(new Request(null, news, Directory.clientIdOf(user)));
  }

  public CompletableFuture<Void> send(AlertMessage message) {
    CompletableFuture<Void> done = site.promise();
    signalling.send(
        message,
        answer -> {
          if (answer.is(Answer.Verdict.DELIVERED)) {
            done.complete(null);
          } else {
            done.completeExceptionally(new IOException(answer.cause()));
          }
        });
    return done;
  }

  /** Takes the oldest MESSAGE of this kind, waiting if need be. Others before it are discarded. */
  public <T extends AlertMessage> T await(Class<T> kind, Duration timeout)
      throws InterruptedException, TimeoutException {
    long deadline = System.nanoTime() + timeout.toNanos();
    while (true) {
      AlertMessage next = inbox.take(Duration.ofNanos(deadline - System.nanoTime()));
      if (kind.isInstance(next)) {
        return kind.cast(next);
      }
    }
  }

  @Override
  public void received(AlertMessage message, Reply reply) {
    reply.accept();
    if (message instanceof Request request) {
      report("the server", request.news());
    } else if (message instanceof Notification notification) {
      report(notification.addressee().user(), notification.news());
    }
    inbox.put(message);
  }

  private void report(String who, News news) {
    Location at = news.indicators().location();
    if (news.indicators().raisesAlert()) {
      String where = at == null ? "" : ", at " + at;
      site.report(Kind.ALERT, who + " has the alert of " + news.sender().user() + where);
    } else if (news.indicators().cancelsAlert()) {
      site.report(Kind.ALERT, who + " clears the alert of " + news.owner().user());
    }
  }

  private CompletableFuture<Void> tell(McpttId group, News news) {
    return send(
        group.domain().equals(McpttSystem.DOMAIN)
            ? new Notification(McpttId.of("sip:iwf@" + McpttSystem.GATEWAY_DOMAIN), group, news)
            : new Request(group, news, Directory.clientIdOf(news.sender())));
  }
}
