package iwf.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import iwf.schemas.AffiliationDocument;
import iwf.schemas.AffiliationFilter;
import iwf.schemas.BodyException;
import iwf.schemas.FloorRequest;
import iwf.schemas.LocationInfo;
import iwf.schemas.McpttInfo;
import iwf.schemas.PocSettings;
import iwf.schemas.RegroupDocument;
import iwf.schemas.ResourceList;
import iwf.schemas.XmlEncryption;
import iwf.schemas.XmlKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Every XML body, clear and encrypted. */
class XmlFuzzTest extends ParserFuzz {
  private interface Reader {
    Object read(byte[] body) throws BodyException;
  }

  private static final XmlKey KEY = new XmlKey(1, new byte[16]);

  /** By a word of the namespace, so that an input is parsed once. */
  private static final Map<String, Reader> READERS =
      Map.of(
          "mcpttInfo",
              body -> McpttInfo.read(XmlEncryption.decrypt(body, null, List.of(KEY), false)),
          "resource-lists", ResourceList::read,
          "pidf'", AffiliationDocument::read,
          "simple-filter", AffiliationFilter::read,
          "LocationInfo", LocationInfo::read,
          "Regroup", RegroupDocument::read,
          "poc-settings", body -> PocSettings.read(body, null),
          "floor-request", body -> FloorRequest.read(body, null));

  @Override
  protected List<byte[]> samples() throws BodyException {
    List<byte[]> samples =
        new ArrayList<>(
            texts(
                """
        <mcpttinfo xmlns='urn:3gpp:ns:mcpttInfo:1.0'><mcptt-Params><session-type>chat</session-type>
        <mcptt-request-uri type='Normal'><mcpttURI>sip:a@b</mcpttURI></mcptt-request-uri>
        <emergency-ind><mcpttBoolean>true</mcpttBoolean></emergency-ind>
        <anyExt><request-type>forward</request-type></anyExt></mcptt-Params></mcpttinfo>""",
                "<resource-lists xmlns='urn:ietf:params:xml:ns:resource-lists'><list><entry uri='sip:a@b'/></list></resource-lists>",
                """
        <presence xmlns='urn:ietf:params:xml:ns:pidf' xmlns:m='urn:3gpp:ns:mcpttPresInfo:1.0' entity='sip:g@b'>
        <tuple id='sip:a@b'><status><m:affiliation client='c' status='affiliated' expires='2030-01-01T00:00:00Z'/></status></tuple>
        <m:p-id>1</m:p-id></presence>""",
                """
        <filter-set xmlns='urn:ietf:params:xml:ns:simple-filter'><filter id='1'><what>
        <include>//pidf:presence/pidf:tuple[@id="sip:a@b"]</include></what></filter></filter-set>""",
                """
        <location-info xmlns='urn:3gpp:ns:mcpttLocationInfo:1.0'><Report ReportType='Emergency'><CurrentLocation><CurrentCoordinate>
        <longitude><threebytes>1</threebytes></longitude><latitude><threebytes>2</threebytes></latitude>
        </CurrentCoordinate></CurrentLocation></Report></location-info>""",
                """
        <mcpttregroup xmlns='urn:3gpp:ns:preconfiguredRegroup:1.0'><mcpttregroup-Params>
        <mcptt-regroup-uri><mcptt-regroup-uri>sip:r@b</mcptt-regroup-uri></mcptt-regroup-uri>
        <groups-for-regroup><group>sip:g@b</group></groups-for-regroup><regroup-action>create</regroup-action>
        </mcpttregroup-Params></mcpttregroup>""",
                """
        <poc-settings xmlns='urn:oma:params:xml:ns:poc:poc-settings'><entity id='1'>
        <am-settings><answer-mode>manual</answer-mode></am-settings></entity></poc-settings>""",
                """
        <mcptt-floor-request xmlns='urn:3gpp:ns:mcpttFloorRequest:1.0'><floor-type>general</floor-type><ssrc>7</ssrc>
        <floor-priority>5</floor-priority><user-id>sip:a@b</user-id></mcptt-floor-request>"""));
    samples.add(XmlEncryption.encrypt(samples.get(0), null, KEY));
    return samples;
  }

  @Override
  protected boolean takes(byte[] input) {
    String text = new String(input, UTF_8);
    String kind =
        READERS.keySet().stream().sorted().filter(text::contains).findFirst().orElse("mcpttInfo");
    try {
      return READERS.get(kind).read(input) != null;
    } catch (BodyException refused) {
      return false;
    }
  }
}
