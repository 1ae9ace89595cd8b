package iwf.core.alert;

import iwf.core.directory.McpttId;
import iwf.core.signalling.Indicators;
import iwf.lmr.api.Location;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An alert, its cancellation or a group's new condition, as it is told. */
public record News(McpttId sender, Indicators indicators, Particulars particulars) {
  public static News raising(McpttId user, @Nullable Location location, Particulars particulars) {
    return new News(user, Indicators.NONE.withAlert(true).withLocation(location), particulars);
  }

  public static News cancelling(McpttId user, McpttId by, Particulars particulars) {
    return new News(
        by,
        Indicators.NONE.withAlert(false).withOriginatedBy(by.equals(user) ? null : user),
        particulars.withLocationBody(""));
  }

  /** Whose alert a cancellation means. */
  public McpttId owner() {
    return Objects.requireNonNullElse(indicators.originatedBy(), sender);
  }

  public News with(Indicators indicators) {
    return new News(sender, indicators, particulars);
  }

  public News with(Particulars particulars) {
    return new News(sender, indicators, particulars);
  }
}
