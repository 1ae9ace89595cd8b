package iwf.sip.mcptt;

import iwf.core.alert.AlertMessage;
import iwf.core.alert.AlertMessage.Notification;
import iwf.core.alert.AlertMessage.Participants;
import iwf.core.alert.AlertMessage.Receipt;
import iwf.core.alert.AlertMessage.Request;
import iwf.core.alert.News;
import iwf.core.alert.Particulars;
import iwf.core.alert.Particulars.Scope;
import iwf.core.directory.McpttId;
import iwf.core.signalling.Indicators;
import iwf.core.signalling.Refusal;
import iwf.lmr.api.Location;
import iwf.schemas.InfoKey;
import iwf.schemas.LocationInfo;
import iwf.schemas.McpttInfo;
import iwf.security.Protection;
import iwf.sip.stack.BodyPart;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Alerts' messages as mcptt-info and location bodies (TS 24.379 12.1, 12.1a), and back. */
final class AlertBodies {
  /** A longer location is not passed on as it came, but as its point alone. */
  private static final int MAX_LOCATION_BODY = 4096;

  /** For the two lists of participants together, so that they fit a message of 65,535 octets. */
  private static final int MAX_LIST_OCTETS = 60_000;

  /** Base64 makes them a third longer. */
  private static final int MAX_ENCRYPTED_LIST_OCTETS = 43_000;

  private static final int OCTETS_AROUND_AN_ENTRY = "<entry></entry>".length();

  private AlertBodies() {}

  static AlertMessage read(IncomingMessage message) throws Rejection {
    McpttInfo info = message.info;
    McpttId group = message.identity(InfoKey.CALLING_GROUP_ID).orElse(null);
    boolean adHoc =
        message.kind == MessageKind.ADHOC_ALERT_CHANGE
            || Stream.of(InfoKey.ADHOC_ALERT, InfoKey.ADHOC_EMERGENCY)
                .anyMatch(key -> info.get(key).isPresent());
    String client = info.get(InfoKey.CLIENT_ID).orElse(null);
    if (message.kind == MessageKind.EMERGENCY_RECEIPT) {
      McpttId user = message.required(InfoKey.REQUEST_URI);
      return new Receipt(user, group, client, adHoc, Indications.read(info));
    } else if (message.kind == MessageKind.ADHOC_PARTICIPANTS) {
      return new Participants(
          message.required(InfoKey.REQUEST_URI),
          group,
          Contents.identities(info.get(InfoKey.ADHOC_PARTICIPANTS).orElse(List.of())),
          Contents.identities(info.get(InfoKey.ADHOC_NOT_ACKNOWLEDGED).orElse(List.of())));
    }
    Indicators indicators = Indications.read(info);
    if (message.kind == MessageKind.ADHOC_ALERT_CHANGE) {
      // A radio is only told. If it raised an alert of its own, one would become a storm.
      if (info.isEncrypted(InfoKey.ADHOC_EMERGENCY_ALERT)) {
        throw Contents.encrypted();
      }
      indicators = indicators.withAlert(info.is(InfoKey.ADHOC_EMERGENCY_ALERT));
    }
    indicators = indicators.withLocation(message.contents.location().orElse(null));
    Particulars particulars = particulars(message, adHoc, indicators.location() != null);

    // An ad hoc alert's proposal of a group may be anything: if it will not do, we make one.
    Optional<McpttId> target =
        adHoc && group == null && indicators.raisesAlert()
            ? info.get(InfoKey.REQUEST_URI).flatMap(McpttId::parse)
            : message.identity(InfoKey.REQUEST_URI);
    if (message.kind == MessageKind.ADHOC_ALERT_CHANGE
        || (group != null && !group.equals(target.orElse(group)))) {
      McpttId user = message.required(InfoKey.REQUEST_URI);
      return new Notification(user, group, new News(message.sender(), indicators, particulars));
    }
    McpttId addressee = target.orElse(group);
    if (addressee == null && !adHoc) {
      throw Contents.missing(InfoKey.REQUEST_URI);
    }
    McpttId sender = adHoc ? boundUser(message) : message.sender();
    return new Request(addressee, new News(sender, indicators, particulars), client);
  }

  /** Only a binding, ours or a participating function's, can say who this is (12.1a.2.1). */
  private static McpttId boundUser(IncomingMessage message) throws Rejection {
    if (message.info.isEncrypted(InfoKey.CALLING_USER_ID)) {
      throw Contents.encrypted();
    }
    return message
        .info
        .get(InfoKey.CALLING_USER_ID)
        .flatMap(McpttId::parse)
        .orElseThrow(() -> Refusals.ofCall(Refusal.UNKNOWN_USER));
  }

  private static Particulars particulars(IncomingMessage message, boolean adHoc, boolean located) {
    McpttInfo info = message.info;
    return new Particulars(
        adHoc ? Scope.AD_HOC : Scope.GROUP,
        info.get(InfoKey.ORGANIZATION).orElse(""),
        info.get(InfoKey.FUNCTIONAL_ALIAS).orElse(""),
        info.get(InfoKey.PARTICIPANT_CRITERIA).orElse(""),
        info.get(InfoKey.ADHOC_INFORMATION).orElse(""),
        message
            .contents
            .part(LocationInfo.MIME_TYPE)
            .filter(part -> located && part.content().length <= MAX_LOCATION_BODY)
            .map(BodyPart::text)
            // Only then is it the same text in whatever encoding it names.
            .filter(text -> text.chars().allMatch(c -> c > 0 && c < 128))
            .orElse(""));
  }

  static List<BodyPart> write(AlertMessage message, Peer peer, Consumer<String> drops) {
    McpttInfo.Builder info = McpttInfo.builder();
    set(info, InfoKey.REQUEST_URI, message.addressee());
    if (message instanceof Request request) {
      set(info, InfoKey.CLIENT_ID, request.clientId());
      return write(request.news(), info);
    } else if (message instanceof Notification notification) {
      set(info, InfoKey.CALLING_GROUP_ID, notification.group());
      return write(notification.news(), info);
    } else if (message instanceof Receipt receipt) {
      write(receipt, info);
    } else if (message instanceof Participants lists) {
      boolean encrypted = peer.safeguards.policy().protects(Protection.XML_ENCRYPTION);
      write(lists, encrypted ? MAX_ENCRYPTED_LIST_OCTETS : MAX_LIST_OCTETS, info, drops);
    }
    return List.of(Contents.part(info.build()));
  }

  private static List<BodyPart> write(News news, McpttInfo.Builder info) {
    Particulars particulars = news.particulars();
    Indications.write(news.indicators(), particulars.isAdHoc(), info);
    set(info, InfoKey.CALLING_USER_ID, news.sender());
    if (news.indicators().raisesAlert()) {
      set(info, InfoKey.ORGANIZATION, particulars.organization());
      set(info, InfoKey.FUNCTIONAL_ALIAS, particulars.alias());
      set(info, InfoKey.PARTICIPANT_CRITERIA, particulars.criteria());
      set(info, InfoKey.ADHOC_INFORMATION, particulars.text());
    }
    BodyPart first = Contents.part(info.build());
    Location location = news.indicators().location();
    if (location == null) {
      return List.of(first);
    }
    String asItCame = particulars.locationBody();
    return List.of(
        first,
        asItCame.isEmpty()
            ? Contents.part(location)
            : BodyPart.text(LocationInfo.MIME_TYPE, asItCame));
  }

  private static void write(Receipt receipt, McpttInfo.Builder info) {
    Indicators standing = receipt.standing();
    Indications.write(standing, receipt.adHoc(), info);
    set(info, InfoKey.CALLING_GROUP_ID, receipt.group());
    set(info, InfoKey.CLIENT_ID, receipt.clientId());
    if (standing.alert() != null) {
      info.set(InfoKey.ALERT_RECEIVED, true);
    }
    if (standing.emergency() != null || standing.imminentPeril() != null) {
      info.set(
          receipt.adHoc() ? InfoKey.ADHOC_EMERGENCY_RECEIVED : InfoKey.EMERGENCY_RECEIVED, true);
    }
  }

  /** If both do not fit, those who have not acknowledged matter more. */
  private static void write(
      Participants lists, int room, McpttInfo.Builder info, Consumer<String> drops) {
    List<String> silent = fitting(lists.unacknowledged(), room);
    int used = silent.stream().mapToInt(AlertBodies::octets).sum();
    List<String> all = fitting(lists.all(), room - used);
    if (all.size() < lists.all().size()) {
      drops.accept("participant_list_cut");
    }
    set(info, InfoKey.CALLING_GROUP_ID, lists.group());
    info.set(InfoKey.ADHOC_PARTICIPANTS, all).set(InfoKey.ADHOC_NOT_ACKNOWLEDGED, silent);
  }

  private static List<String> fitting(List<McpttId> users, int room) {
    List<String> entries = new ArrayList<>();
    for (McpttId user : users) {
      room -= octets(user.toString());
      if (room < 0) {
        break;
      }
      entries.add(user.toString());
    }
    return entries;
  }

  private static int octets(String id) {
    return escape(id).length() + OCTETS_AROUND_AN_ENTRY;
  }

  /** Of the characters that XML reserves, an MCPTT ID can hold only this one. */
  static String escape(String id) {
    return id.replace("&", "&amp;");
  }

  /** The body of a refusal. 12.1a.3.1 answers an ad hoc alert with the plain indicator. */
  static BodyPart standing(Indicators standing, boolean adHoc) {
    McpttInfo.Builder info = Indications.write(standing, adHoc, McpttInfo.builder());
    if (adHoc && standing.cancelsAlert()) {
      info.set(InfoKey.ALERT, false);
    }
    return Contents.part(info.build());
  }

  private static void set(McpttInfo.Builder info, InfoKey<String> key, @Nullable Object value) {
    if (value != null && !value.toString().isEmpty()) {
      info.set(key, value.toString());
    }
  }
}
