package iwf.media.codec;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;

/** The C functions of vo-amrwbenc and opencore-amrwb. Neither checks the length of a buffer. */
final class AmrWbLibraries {
  private static boolean registered;

  private AmrWbLibraries() {}

  static final class Encoding {
    private Encoding() {}

    static native Pointer E_IF_init();

    static native int E_IF_encode(Pointer state, int mode, short[] samples, byte[] frame, int dtx);

    static native void E_IF_exit(Pointer state);
  }

  static final class Decoding {
    private Decoding() {}

    static native Pointer D_IF_init();

    static native void D_IF_decode(Pointer state, byte[] frame, short[] samples, int badFrame);

    static native void D_IF_exit(Pointer state);
  }

  static synchronized void load() {
    NativeLibrary encoder = open("iwf.amrwb.encoder", "libvo-amrwbenc.so.0", "E_IF_encode");
    NativeLibrary decoder = open("iwf.amrwb.decoder", "libopencore-amrwb.so.0", "D_IF_decode");
    if (!registered) {
      Native.register(Encoding.class, encoder);
      Native.register(Decoding.class, decoder);
      registered = true;
    }
  }

  private static NativeLibrary open(String property, String soname, String function) {
    String name = System.getProperty(property, soname);
    try {
      NativeLibrary library = NativeLibrary.getInstance(name);
      library.getFunction(function); // refuses some other library
      return library;
    } catch (LinkageError e) {
      throw new MissingCodecException(
          "AMR-WB needs "
              + name
              + ", which could not be loaded. On Debian or Ubuntu: apt-get install"
              + " libvo-amrwbenc0 libopencore-amrwb0. Elsewhere, give its path with -D"
              + property,
          e);
    }
  }
}
