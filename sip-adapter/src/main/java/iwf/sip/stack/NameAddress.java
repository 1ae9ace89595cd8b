package iwf.sip.stack;

import gov.nist.javax.sip.header.AddressParametersHeader;
import gov.nist.javax.sip.parser.AddressParser;
import java.text.ParseException;
import java.util.Map;

/**
 * The value of a From, To, Contact or Route header.
 *
 * @param parameters the header's own, not the URI's, as {@link HeaderValue} gives them
 */
public record NameAddress(SipUri uri, Map<String, String> parameters) {
  static NameAddress of(AddressParametersHeader header) {
    return new NameAddress(
        new SipUri(header.getAddress().getURI()),
        HeaderValue.parse(header.getHeaderValue()).parameters());
  }

  public static NameAddress parse(String text) throws ParseException {
    HeaderValue header = HeaderValue.parse(text);
    return Grammar.parse(
        "address",
        () ->
            new NameAddress(
                new SipUri(new AddressParser(Grammar.line(header.value())).address(true).getURI()),
                header.parameters()));
  }
}
