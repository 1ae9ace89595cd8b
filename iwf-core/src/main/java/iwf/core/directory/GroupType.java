package iwf.core.directory;

/** How people come to be in a group's call (TS 24.379 10.1.1, 10.1.2). */
public enum GroupType {
  /** Every affiliated member is invited when a call starts. */
  PREARRANGED,
  /** Nobody is invited: members join, and stay. */
  CHAT,
  /** As prearranged, for the group of an ad hoc alert. No settings file names it. */
  ADHOC
}
