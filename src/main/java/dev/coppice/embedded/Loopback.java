package dev.coppice.embedded;

import dev.coppice.config.SetupException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Ports and host names of this machine. */
public final class Loopback {
  public static final String ADDRESS = "127.0.0.1";

  private Loopback() {}

  /** Returns the port if it is free, or any free port for 0. Otherwise says which flag to use. */
  public static int requireFree(String host, int port, String flag) {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(host, port));
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new SetupException(
          "Cannot listen on "
              + host
              + ":"
              + port
              + " ("
              + e.getMessage()
              + "). Stop whatever uses that port, or choose another with "
              + flag
              + ".",
          e);
    }
  }

  public static int freePort() {
    return requireFree(ADDRESS, 0, "a flag");
  }

  /**
   * Whether a {@code Host} header names this machine. Any other name on a loopback port means that
   * a web page has pointed its own domain here.
   */
  public static boolean isLocalHost(@Nullable String header) {
    return header != null
        && header
            .toLowerCase(Locale.ROOT)
            .matches("(localhost|127(\\.[0-9]{1,3}){3}|\\[::1])(:[0-9]+)?");
  }
}
