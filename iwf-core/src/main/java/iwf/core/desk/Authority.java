package iwf.core.desk;

import iwf.core.alert.News;
import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.core.directory.Permission;

/** Who may raise and cancel alerts (TS 24.379 6.3.3.1.13). */
record Authority(Directory directory) {
  boolean mayRaise(McpttId user, boolean adHoc) {
    return isStrayRadio(user)
        || directory.may(user, adHoc ? Permission.ADHOC_ALERT : Permission.EMERGENCY_ALERT);
  }

  boolean mayCancel(McpttId by, McpttId owner, boolean adHoc) {
    if (adHoc) {
      return directory.may(by, Permission.CANCEL_ADHOC_ALERT)
          || (by.equals(owner) && isStrayRadio(by));
    }
    return by.equals(owner) || directory.may(by, Permission.CANCEL_EMERGENCY);
  }

  /** Adds the organisation that the sender's profile names, if it names one. */
  News signed(News news) {
    String organization = directory.standingOf(news.sender()).organization();
    return organization.isEmpty()
        ? news
        : news.with(news.particulars().withOrganization(organization));
  }

  /** A radio that is not in the roster: nobody has decided against its emergency. */
  private boolean isStrayRadio(McpttId user) {
    return directory.isRadioSide(user) && directory.user(user).isEmpty();
  }
}
