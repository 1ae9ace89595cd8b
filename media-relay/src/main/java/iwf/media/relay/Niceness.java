package iwf.media.relay;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Tells Linux which threads cannot wait. Java's own priorities have no effect there, and on a busy
 * machine a compilation or a collection would take half a core from the speech.
 */
public final class Niceness {
  private static final int PRIO_PROCESS = 0;
  private static final int THIS_THREAD = 0;
  private static final int VOICE = -10;
  private static final int SIGNALLING = -5;
  private static final int BACKGROUND = 10;
  private static final boolean AVAILABLE = link();

  private Niceness() {}

  private static native int setpriority(int which, int thread, int niceness);

  private static boolean link() {
    try {
      Native.register(Niceness.class, Platform.C_LIBRARY_NAME);
      return Platform.isLinux();
    } catch (LinkageError e) {
      return false;
    }
  }

  /** Raises the calling thread, given root or systemd's {@code LimitNICE=-10}. */
  public static void carryVoice() {
    become(VOICE);
  }

  /** Puts the calling thread below voice, and above the records, the log and the compilers. */
  public static void carrySignalling() {
    become(SIGNALLING);
  }

  private static void become(int niceness) {
    if (AVAILABLE) {
      setpriority(PRIO_PROCESS, THIS_THREAD, niceness);
    }
  }

  /** Lowers the optimising compiler. Its later threads inherit that. */
  public static void compileInBackground() {
    lower("C2 CompilerThread");
  }

  /** Lowers the threads of this name, which needs no right. Linux keeps its first 15 octets. */
  public static void lower(String name) {
    if (!AVAILABLE) {
      return;
    }
    try (DirectoryStream<Path> threads = Files.newDirectoryStream(Path.of("/proc/self/task"))) {
      for (Path thread : threads) {
        if (nameOf(thread).equals(name.substring(0, Math.min(name.length(), 15)))) {
          setpriority(PRIO_PROCESS, Integer.parseInt(thread.getFileName().toString()), BACKGROUND);
        }
      }
    } catch (IOException noProc) {
      // Then they keep their priority.
    }
  }

  private static String nameOf(Path thread) {
    try {
      return Files.readString(thread.resolve("comm"), ISO_8859_1).stripTrailing();
    } catch (IOException ended) {
      return "";
    }
  }
}
