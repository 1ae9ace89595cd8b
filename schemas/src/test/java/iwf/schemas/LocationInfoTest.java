package iwf.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import iwf.schemas.LocationInfo.Configuration;
import iwf.schemas.LocationInfo.Report;
import iwf.schemas.LocationInfo.Request;
import iwf.schemas.LocationInfo.Trigger;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LocationInfoTest {
  private static final Coordinate PARIS = new Coordinate(4553765, 109620);

  private static String body(String content) {
    return "<location-info xmlns=\"urn:3gpp:ns:mcpttLocationInfo:1.0\">"
        + content
        + "</location-info>";
  }

  private static LocationInfo read(String content) throws BodyException {
    return LocationInfo.read(body(content).getBytes(UTF_8));
  }

  private static String report(String point) {
    return "<Report ReportType=\"Emergency\"><CurrentLocation><CurrentCoordinate>"
        + point
        + "</CurrentCoordinate></CurrentLocation></Report>";
  }

  @Test
  void writesAndReadsTheFormOfRelease18() throws Exception {
    String paris =
        report(
            "<longitude type=\"Normal\"><threebytes>109620</threebytes></longitude>"
                + "<latitude type=\"Normal\"><threebytes>4553765</threebytes></latitude>");
    Report report = Report.ofEmergency(Coordinate.ofDegrees(48.8566, 2.3522));
    assertEquals(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>" + body(paris),
        new String(report.toBytes(), UTF_8));
    assertEquals(report, read(paris));
  }

  @ParameterizedTest
  @CsvSource({
    "45, 90, 400000, 400000",
    "45, -90, 400000, C00000",
    "-45, 90, C00000, 400000",
    "-22.5, -45, A00000, E00000",
    "0, 0, 0, 0",
    "-0.000001, -0.000001, 800000, FFFFFF",
    "90, 179.99999, 7FFFFF, 7FFFFF",
    "-90, -180, FFFFFF, 800000",
    "0, 180, 0, 800000"
  })
  void codesEveryHemisphereAndEdge(double north, double east, String latitude, String longitude) {
    Coordinate point = Coordinate.ofDegrees(north, east);
    assertEquals(
        new Coordinate(Integer.parseInt(latitude, 16), Integer.parseInt(longitude, 16)), point);
    assertEquals(north, point.latitude(), 6e-6);
    assertEquals(0, Math.IEEEremainder(east - point.longitude(), 360), 11e-6);
  }

  @Test
  void everyCodeSurvivesDegrees() {
    for (int code = 0; code <= Coordinate.MAX_CODE; code++) {
      Coordinate point = new Coordinate(code, code);
      assertEquals(point, Coordinate.ofDegrees(point.latitude(), point.longitude()));
    }
  }

  @Test
  void readsTheOlderFormAndASignedLongitude() throws Exception {
    assertEquals(
        Report.ofEmergency(PARIS),
        read(report("<longitude> 109620 </longitude><latitude>4553765</latitude>")));
    assertEquals(
        Report.ofEmergency(Coordinate.ofDegrees(0, -90)),
        read(report("<longitude>-4194304</longitude><latitude>0</latitude>")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "<latitude/>",
        "<latitude>38.5</latitude>",
        "<latitude>-5</latitude>",
        "<latitude>16777216</latitude>",
        "<latitude><threebytes>4294967297</threebytes></latitude>",
        "<latitude type='Encrypted'><EncryptedData xmlns='urn:x'>12</EncryptedData></latitude>"
      })
  void aCoordinateThatCannotBeReadIsAbsent(String latitude) throws Exception {
    assertNull(((Report) read(report("<longitude>1</longitude>" + latitude))).coordinate());
  }

  @Test
  void readsAConfigurationThatHasTriggersForCells() throws Exception {
    assertEquals(
        new Configuration(
            false, 10, new Trigger("p", 60), new Trigger("d", 500), List.of("CellChange")),
        read(
            """
            <Configuration ConfigScope="Full">
              <NonEmergencyLocationInformation><ServingEcgi/><GeographicalCoordinate/>
                <minimumIntervalLength>10</minimumIntervalLength></NonEmergencyLocationInformation>
              <TriggeringCriteria><CellChange><AnyCellChange TriggerId="c"/></CellChange>
                <PeriodicReport TriggerId="p">60</PeriodicReport>
                <TravelledDistance TriggerId="d">500</TravelledDistance></TriggeringCriteria>
              <anyExt><EmergencyTriggeringCriteria/></anyExt>
            </Configuration>"""));
  }

  @Test
  void writesEachKindSoThatItValidatesAndReadsBack() throws Exception {
    for (LocationInfo info :
        List.of(
            new Report(false, "<1>", List.of("a", "b&"), "sip:a@x", PARIS),
            new Report(false, "2", List.of(), null, null),
            new Request("\"3\"", true, false),
            new Configuration(true, 5, new Trigger("p", 30), null, List.of()))) {
      Xmllint.assertValid("mcptt-location.xsd", info.toBytes());
      assertEquals(info, LocationInfo.read(info.toBytes()));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "<Other/> | there is no <Report>, <Request> or <Configuration>",
        "<Request/> | <Request> needs a RequestId of 1 to 256 characters",
        "<Configuration><TriggeringCriteria><PeriodicReport TriggerId=\"p\">0</PeriodicReport>"
            + "</TriggeringCriteria></Configuration> | <PeriodicReport> is not a positive integer"
      })
  void namesWhatIsWrong(String content, String cause) {
    assertEquals(cause, assertThrows(BodyException.class, () -> read(content)).getMessage());
  }
}
