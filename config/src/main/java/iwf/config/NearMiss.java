package iwf.config;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** What the operator probably meant to type. */
final class NearMiss {
  private static final int FAR = Integer.MAX_VALUE;

  private NearMiss() {}

  static Optional<String> of(String typed, Collection<String> known) {
    return known.stream()
        .filter(word -> distance(typed, word) != FAR)
        .min(Comparator.comparingInt(word -> distance(typed, word)));
  }

  /** A remedy: the near miss if there is one, and otherwise all that is known. */
  static String remedy(String typed, Collection<String> known) {
    return of(typed, known)
        .map(NearMiss::didYouMean)
        .orElseGet(() -> "use one of: " + String.join(", ", known));
  }

  static String didYouMean(String word) {
    return "did you mean '" + word + "'?";
  }

  private static int distance(String typed, String known) {
    String a = fold(typed);
    String b = fold(known);
    int shorter = Math.min(a.length(), b.length());
    int allowed = Math.max(1, Math.min(3, Math.max(a.length(), b.length()) / 3));
    if (Math.abs(a.length() - b.length()) <= allowed) {
      int edits = edits(a, b);
      if (edits <= allowed) {
        return edits;
      }
    }
    return shorter >= 3 && (a.startsWith(b) || b.startsWith(a)) ? 4 : FAR;
  }

  private static String fold(String word) {
    return word.toLowerCase(Locale.ROOT).replaceAll("[-_\\h]", "");
  }

  /** Insertions, deletions, changes and swaps of neighbours (optimal string alignment). */
  private static int edits(String a, String b) {
    int[][] d = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          d[i][j] = i + j;
          continue;
        }
        int change = a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1;
        d[i][j] = Math.min(Math.min(d[i - 1][j], d[i][j - 1]) + 1, d[i - 1][j - 1] + change);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
        }
      }
    }
    return d[a.length()][b.length()];
  }
}
