package iwf.schemas;

import iwf.schemas.bound.affiliation.AffiliationElement;
import iwf.schemas.bound.pidf.ObjectFactory;
import iwf.schemas.bound.pidf.Presence;
import iwf.schemas.bound.pidf.Status;
import iwf.schemas.bound.pidf.TupleElement;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TimeZone;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.xml.datatype.DatatypeConstants;
import javax.xml.datatype.DatatypeFactory;
import javax.xml.datatype.XMLGregorianCalendar;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/**
 * A PIDF body (RFC 3863) that says who is affiliated (TS 24.379 9.3.1). Between servers, the entity
 * is a group and each tuple is a user.
 *
 * <pre>{@code
 * AffiliationDocument.about(group).with(user, List.of(Affiliation.ofClient(client))).withPId("1")
 * }</pre>
 *
 * <p>Unknown elements and attributes stay in a body that is read, changed and written again.
 */
public final class AffiliationDocument {
  public static final String MIME_TYPE = "application/pidf+xml";

  static final String NAMESPACE = "urn:ietf:params:xml:ns:pidf";
  private static final String EXTENSION = "urn:3gpp:ns:mcpttPresInfo:1.0";
  private static final QName AFFILIATION = new QName(EXTENSION, "affiliation");
  private static final QName P_ID = new QName(EXTENSION, "p-id");
  private static final Binding<Presence> BINDING =
      new Binding<>(
          new QName(NAMESPACE, "presence"),
          Presence.class,
          Map.of(EXTENSION, "mcpttPI10"),
          ObjectFactory.class,
          iwf.schemas.bound.affiliation.ObjectFactory.class);

  /** What was read. Writing binds it afresh, so no mutable tree is ever shared. */
  private final @Nullable String source;

  private final String entity;
  private final Map<String, List<Affiliation>> tuples;
  private final @Nullable String pId;

  private AffiliationDocument(
      @Nullable String source,
      String entity,
      Map<String, List<Affiliation>> tuples,
      @Nullable String pId) {
    this.source = source;
    this.entity = entity;
    this.tuples = Collections.unmodifiableMap(tuples);
    this.pId = pId;
  }

  /** A document with no tuples, which says that nobody is affiliated. */
  public static AffiliationDocument about(String entity) {
    return new AffiliationDocument(null, XmlText.legal(entity), Map.of(), null);
  }

  public static AffiliationDocument read(byte[] body) throws BodyException {
    return read(body, null);
  }

  /** Reads a body whose Content-Type may have had a {@code charset} parameter. */
  public static AffiliationDocument read(byte[] body, @Nullable String charset)
      throws BodyException {
    String text = XmlText.decode(body, charset);
    Presence presence = bind(text);
    String pId =
        Binding.valuesOf(presence.getAny(), String.class).stream()
            .map(String::strip)
            .findFirst()
            .orElse(null);
    return new AffiliationDocument(text, presence.getEntity().strip(), tuplesOf(presence), pId);
  }

  private static Presence bind(String text) throws BodyException {
    Element root = BINDING.parse(text);
    if (root.getAttribute("entity").isBlank()) {
      throw new BodyException("<presence> has no entity");
    }
    for (Element tuple : Dom.children(root, "tuple")) {
      if (tuple.getAttribute("id").isBlank()) {
        throw new BodyException("a <tuple> has no id");
      }
      Element status = Dom.only(tuple, "status");
      Dom.children(tuple).stream()
          .filter(child -> Dom.name(child).equals(AFFILIATION))
          .forEach(status::appendChild);
    }
    return BINDING.bind(root);
  }

  private static Map<String, List<Affiliation>> tuplesOf(Presence presence) {
    Map<String, List<Affiliation>> tuples = new LinkedHashMap<>();
    for (TupleElement tuple : presence.getTuple()) {
      List<Affiliation> all =
          tuples.computeIfAbsent(tuple.getId().strip(), id -> new ArrayList<>());
      Binding.valuesOf(tuple.getStatus().getAny(), AffiliationElement.class)
          .forEach(one -> all.add(valueOf(one)));
    }
    tuples.replaceAll((id, all) -> List.copyOf(all));
    return tuples;
  }

  private static Affiliation valueOf(AffiliationElement element) {
    String status = stripped(element.getStatus());
    return new Affiliation(
        stripped(element.getClient()),
        stripped(element.getGroup()),
        status == null ? null : status.toLowerCase(Locale.ROOT),
        instantOf(element.getExpires()));
  }

  private static @Nullable String stripped(@Nullable String attribute) {
    return attribute == null || attribute.isBlank() ? null : attribute.strip();
  }

  /** A time with no zone is UTC, not this host's. */
  private static @Nullable Instant instantOf(@Nullable XMLGregorianCalendar time) {
    // JAXB also lets a part of a date through, so that a number of seconds would be a year.
    if (time == null
        || time.getMonth() == DatatypeConstants.FIELD_UNDEFINED
        || time.getHour() == DatatypeConstants.FIELD_UNDEFINED) {
      return null;
    }
    boolean zoned = time.getTimezone() != DatatypeConstants.FIELD_UNDEFINED;
    return time.toGregorianCalendar(zoned ? null : TimeZone.getTimeZone("UTC"), Locale.ROOT, null)
        .toInstant();
  }

  public String entity() {
    return entity;
  }

  /** The affiliations by the id of their tuple, in the document's order. */
  public Map<String, List<Affiliation>> tuples() {
    return tuples;
  }

  /** What ties a NOTIFY to the PUBLISH that caused it. */
  public Optional<String> pId() {
    return Optional.ofNullable(pId);
  }

  /** Whether any of the identities is ciphertext. */
  public boolean isEncrypted() {
    Stream<String> attributes =
        tuples.values().stream()
            .flatMap(List::stream)
            .flatMap(one -> Stream.of(one.client(), one.group()))
            .filter(Objects::nonNull);
    return EncryptedUri.is(entity)
        || Stream.concat(tuples.keySet().stream(), attributes).anyMatch(EncryptedUri::is);
  }

  /** A copy in which this tuple has these affiliations and no others. */
  public AffiliationDocument with(String tupleId, List<Affiliation> affiliations) {
    return with(Map.of(tupleId, affiliations));
  }

  /** The same for many tuples at once. */
  public AffiliationDocument with(Map<String, List<Affiliation>> more) {
    Map<String, List<Affiliation>> all = new LinkedHashMap<>(tuples);
    more.forEach((id, affiliations) -> all.put(XmlText.legal(id), List.copyOf(affiliations)));
    return new AffiliationDocument(source, entity, all, pId);
  }

  public AffiliationDocument withPId(String id) {
    return new AffiliationDocument(source, entity, tuples, XmlText.legal(id));
  }

  /** In UTF-8. */
  public byte[] toBytes() {
    Presence presence;
    try {
      presence = source == null ? new Presence() : bind(source);
    } catch (BodyException e) {
      throw new IllegalStateException("the same text was read before", e);
    }
    presence.setEntity(entity);
    writeTuples(presence);
    if (pId != null) {
      presence.getAny().removeIf(item -> Binding.nameOf(item).equals(P_ID));
      presence.getAny().add(Binding.element(P_ID, pId));
    }
    return BINDING.write(presence);
  }

  private void writeTuples(Presence presence) {
    Map<String, List<Affiliation>> asRead = tuplesOf(presence);
    for (String id : tuples.keySet()) {
      if (!asRead.containsKey(id)) {
        TupleElement tuple = new TupleElement();
        tuple.setId(id);
        tuple.setStatus(new Status());
        presence.getTuple().add(tuple);
      }
    }
    Set<String> written = new HashSet<>();
    for (TupleElement tuple : presence.getTuple()) {
      String id = asRead.containsKey(tuple.getId().strip()) ? tuple.getId().strip() : tuple.getId();
      List<Affiliation> wanted = tuples.getOrDefault(id, List.of());
      if (!wanted.equals(asRead.get(id))) {
        List<Object> content = tuple.getStatus().getAny();
        content.removeIf(item -> Binding.nameOf(item).equals(AFFILIATION));
        if (written.add(id)) {
          wanted.forEach(one -> content.add(Binding.element(AFFILIATION, elementOf(one))));
        }
      }
    }
  }

  private static AffiliationElement elementOf(Affiliation affiliation) {
    AffiliationElement element = new AffiliationElement();
    set(element::setClient, affiliation.client());
    set(element::setGroup, affiliation.group());
    set(element::setStatus, affiliation.status());
    Instant expires = affiliation.expires();
    if (expires != null) {
      String time = expires.truncatedTo(ChronoUnit.SECONDS).toString();
      element.setExpires(DatatypeFactory.newDefaultInstance().newXMLGregorianCalendar(time));
    }
    return element;
  }

  private static void set(Consumer<String> attribute, @Nullable String value) {
    if (value != null) {
      attribute.accept(XmlText.legal(value));
    }
  }
}
