package iwf.server.plugins;

import iwf.lmr.api.AdapterProvider;

/**
 * A plugin's parent class loader. It shows the JDK and the adapter API, and none of the gateway's
 * libraries.
 */
final class ApiOnly extends ClassLoader {
  private static final String API = AdapterProvider.class.getPackageName() + ".";

  ApiOnly() {
    super("adapter-api", getPlatformClassLoader());
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    if (!name.startsWith(API)) {
      throw new ClassNotFoundException(name);
    }
    return Class.forName(name, false, AdapterProvider.class.getClassLoader());
  }
}
