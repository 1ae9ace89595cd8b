package iwf.core.alert;

/**
 * What an alert says beside who and where. An absent text is empty.
 *
 * @param organization {@code <mc-org>}
 * @param alias the sender's functional alias
 * @param text {@code <adhoc-additional-information>}
 * @param locationBody the location as it came, which is passed on whole (TS 24.379 6.3.3.1.23)
 */
public record Particulars(
    Scope scope,
    String organization,
    String alias,
    String criteria,
    String text,
    String locationBody) {

  /** Whom an alert is for. */
  public enum Scope {
    GROUP,
    AD_HOC,
    PRIVATE
  }

  /** Each of a user's texts is cut to this, so that none can make an alert too large to send. */
  public static final int MAX_TEXT = 1000;

  public Particulars {
    organization = cut(organization);
    alias = cut(alias);
    criteria = cut(criteria);
    text = cut(text);
  }

  public static Particulars of(Scope scope) {
    return new Particulars(scope, "", "", "", "", "");
  }

  public static Particulars adHoc(String criteria, String text) {
    return new Particulars(Scope.AD_HOC, "", "", criteria, text, "");
  }

  public boolean isAdHoc() {
    return scope == Scope.AD_HOC;
  }

  public Particulars withScope(Scope scope) {
    return new Particulars(scope, organization, alias, criteria, text, locationBody);
  }

  public Particulars withOrganization(String organization) {
    return new Particulars(scope, organization, alias, criteria, text, locationBody);
  }

  public Particulars withText(String text) {
    return new Particulars(scope, organization, alias, criteria, text, locationBody);
  }

  public Particulars withLocationBody(String locationBody) {
    return new Particulars(scope, organization, alias, criteria, text, locationBody);
  }

  private static String cut(String text) {
    return text.codePointCount(0, text.length()) <= MAX_TEXT
        ? text
        : text.substring(0, text.offsetByCodePoints(0, MAX_TEXT));
  }
}
