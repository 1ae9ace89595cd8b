package iwf.sip.stack;

import gov.nist.javax.sip.parser.AddressParser;
import java.text.ParseException;
import java.util.Map;

/**
 * The value of a From, To, Contact or Route header.
 *
 * @param parameters the header's own, not the URI's, as {@link HeaderValue} gives them
 */
public record NameAddress(SipUri uri, Map<String, String> parameters) {
  public static NameAddress parse(String text) throws ParseException {
    HeaderValue header = HeaderValue.parse(text);
    return Grammar.parse(
        "address",
        () ->
            new NameAddress(
                new SipUri(new AddressParser(header.value() + "\n").address(true).getURI()),
                header.parameters()));
  }
}
