package iwf.schemas;

import iwf.schemas.bound.filter.Bindings;
import iwf.schemas.bound.filter.Filter;
import iwf.schemas.bound.filter.FilterSet;
import iwf.schemas.bound.filter.ObjectFactory;
import iwf.schemas.bound.filter.What;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/**
 * The filter (RFC 4661) with which a SUBSCRIBE asks for some tuples of an {@link
 * AffiliationDocument} only. No XPath is evaluated: tuples selected by id are all that is seen.
 *
 * @param tupleIds empty if the filter selects none by id
 */
public record AffiliationFilter(List<String> tupleIds) {
  public static final String MIME_TYPE = "application/simple-filter+xml";

  private static final Pattern TUPLE =
      Pattern.compile("tuple\\s*+\\[\\s*+@id\\s*+=\\s*+(?:\"([^\"]*+)\"|'([^']*+)')");
  private static final Binding<FilterSet> BINDING =
      new Binding<>(
          new QName("urn:ietf:params:xml:ns:simple-filter", "filter-set"),
          FilterSet.class,
          Map.of(),
          ObjectFactory.class);

  public AffiliationFilter {
    tupleIds = List.copyOf(tupleIds);
  }

  public static AffiliationFilter read(byte[] body) throws BodyException {
    return read(body, null);
  }

  /** Reads a body whose Content-Type may have had a {@code charset} parameter. */
  public static AffiliationFilter read(byte[] body, @Nullable String charset) throws BodyException {
    FilterSet filters = BINDING.bind(BINDING.parse(XmlText.decode(body, charset)));
    return new AffiliationFilter(
        filters.getFilter().stream()
            .map(Filter::getWhat)
            .filter(Objects::nonNull)
            .flatMap(what -> what.getInclude().stream())
            .flatMap(path -> TUPLE.matcher(path).results())
            .map(id -> id.group(id.group(1) != null ? 1 : 2).strip())
            .toList());
  }

  /** In UTF-8. */
  public byte[] toBytes() {
    var pidf = new ObjectFactory().createBinding();
    pidf.setPrefix("pidf");
    pidf.setUrn(AffiliationDocument.NAMESPACE);
    Bindings bindings = new Bindings();
    bindings.getNsBinding().add(pidf);

    What what = new What();
    for (String id : tupleIds) {
      // An XPath literal has no escapes, but a URI does.
      String literal = XmlText.legal(id).replace("\"", "%22");
      what.getInclude().add("//pidf:presence/pidf:tuple[@id=\"" + literal + "\"]");
    }
    Filter filter = new Filter();
    filter.setId("affiliation");
    filter.setWhat(what);

    FilterSet filters = new FilterSet();
    filters.setNsBindings(bindings);
    filters.getFilter().add(filter);
    return BINDING.write(filters);
  }
}
