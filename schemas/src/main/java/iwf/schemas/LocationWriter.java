package iwf.schemas;

import iwf.schemas.LocationInfo.Configuration;
import iwf.schemas.LocationInfo.Report;
import iwf.schemas.LocationInfo.Request;
import iwf.schemas.LocationInfo.Trigger;
import iwf.schemas.bound.location.Amount;
import iwf.schemas.bound.location.Angle;
import iwf.schemas.bound.location.ConfigurationType;
import iwf.schemas.bound.location.Criteria;
import iwf.schemas.bound.location.Current;
import iwf.schemas.bound.location.ObjectFactory;
import iwf.schemas.bound.location.Point;
import iwf.schemas.bound.location.ReportType;
import iwf.schemas.bound.location.RequestType;
import iwf.schemas.bound.location.Root;
import iwf.schemas.bound.location.Wanted;
import java.util.Map;
import java.util.Optional;
import javax.xml.namespace.QName;

/** Writes location-info in the form of Release 18. */
final class LocationWriter {
  static final Binding<Root> BINDING =
      new Binding<>(
          new QName("urn:3gpp:ns:mcpttLocationInfo:1.0", "location-info"),
          Root.class,
          Map.of(),
          ObjectFactory.class);

  private LocationWriter() {}

  static byte[] write(LocationInfo info) {
    Root root = new Root();
    if (info instanceof Report report) {
      root.setReport(report(report));
    } else if (info instanceof Request request) {
      root.setRequest(new RequestType());
      root.getRequest().setRequestId(XmlText.legal(request.id()));
      if (request.refresh()) {
        root.getRequest().setRefresh(true);
      }
    } else {
      root.setConfiguration(configuration((Configuration) info));
    }
    return BINDING.write(root);
  }

  private static ReportType report(Report report) {
    ReportType bound = new ReportType();
    bound.setReportType(report.emergency() ? "Emergency" : "NonEmergency");
    if (report.requestId() != null) {
      bound.setReportID(XmlText.legal(report.requestId()));
    }
    report.triggerIds().forEach(id -> bound.getTriggerId().add(XmlText.legal(id)));
    if (report.reporter() != null) {
      bound.setMcpttReportingUri(XmlText.legal(report.reporter()));
    }
    bound.setCurrentLocation(new Current());
    if (report.coordinate() != null) {
      Point point = new Point();
      point.setLongitude(angle(report.coordinate().longitudeCode()));
      point.setLatitude(angle(report.coordinate().latitudeCode()));
      bound.getCurrentLocation().setCurrentCoordinate(point);
    }
    return bound;
  }

  private static Angle angle(int code) {
    Angle angle = new Angle();
    angle.setType("Normal");
    angle.setThreebytes(code);
    return angle;
  }

  private static ConfigurationType configuration(Configuration configuration) {
    Wanted wanted = new Wanted();
    wanted.setGeographicalCoordinate("");
    wanted.setMinimumIntervalLength(configuration.minimumSeconds());
    Criteria criteria = new Criteria();
    Optional.ofNullable(configuration.period())
        .map(LocationWriter::amount)
        .ifPresent(criteria::setPeriodicReport);
    Optional.ofNullable(configuration.distance())
        .map(LocationWriter::amount)
        .ifPresent(criteria::setTravelledDistance);
    ConfigurationType bound = new ConfigurationType();
    bound.setConfigScope(configuration.update() ? "Update" : "Full");
    bound.setNonEmergencyLocationInformation(wanted);
    bound.setTriggeringCriteria(criteria);
    return bound;
  }

  private static Amount amount(Trigger trigger) {
    Amount amount = new Amount();
    amount.setTriggerId(XmlText.legal(trigger.id()));
    amount.setValue(trigger.amount());
    return amount;
  }
}
