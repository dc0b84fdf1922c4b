package dev.coppice.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import dev.coppice.config.SetupException;
import dev.coppice.embedded.Loopback;
import dev.coppice.web.http.HttpProblem;
import io.javalin.http.Context;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.security.MessageDigest;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** Where the HTTP server listens, and whom it answers. */
public final class Access {
  private final String host;
  private final int port;
  private final boolean loopback;
  private final String token;
  private final boolean writes;

  /** Checks the settings and the port, so that a mistake shows before anything slow has started. */
  public Access(Settings settings) {
    host = settings.get(Setting.HTTP_HOST);
    token = settings.get(Setting.HTTP_TOKEN);
    try {
      loopback = InetAddress.getByName(host).isLoopbackAddress();
    } catch (UnknownHostException e) {
      throw new SetupException(
          "The HTTP host "
              + host
              + " is unknown. Give an address of this machine with --http-host.",
          e);
    }
    writes = settings.flag(Setting.HTTP_ALLOW_WRITES);
    if (!loopback && token.isEmpty() && writes) {
      throw new SetupException(
          "Taking events on "
              + host
              + " would let anyone who can reach it change every network. Set a token in COPPICE_HTTP_TOKEN, or drop --http-allow-writes.");
    }
    if (!loopback && token.isEmpty() && !settings.flag(Setting.HTTP_ALLOW_OPEN)) {
      throw new SetupException(
          "Listening on "
              + host
              + " would show every network to anyone who can reach it. Set a token in COPPICE_HTTP_TOKEN, or pass --http-allow-open.");
    }
    port = settings.integer(Setting.HTTP_PORT, 0, 65_535);
    Loopback.requireFree(host, port, "--http-port");
  }

  String host() {
    return host;
  }

  int port() {
    return port;
  }

  void check(Context context) {
    if (loopback && !Loopback.isLocalHost(context.header("Host"))) {
      throw new HttpProblem(
          HttpProblem.Kind.FOREIGN_HOST,
          "This server answers to localhost and 127.0.0.1 only. A proxy must send one of them as Host.");
    }
    // Health says nothing about any network, and probes seldom carry credentials.
    boolean open =
        token.isEmpty()
            || context.path().equals(HttpServer.LIVE)
            || context.path().equals(HttpServer.READY);
    if (!open
        && !MessageDigest.isEqual(
            offered(context.header("Authorization")), token.getBytes(UTF_8))) {
      context.header("WWW-Authenticate", "Basic realm=\"Coppice\", charset=\"UTF-8\"");
      throw new HttpProblem(
          HttpProblem.Kind.TOKEN_NEEDED,
          "Send the token as 'Authorization: Bearer', or as the password of any user name.");
    }
  }

  boolean allowsWrites() {
    return writes;
  }

  /** The further checks of a request that changes a network. */
  void checkWrite(Context context) {
    if (!writes) {
      throw new HttpProblem(
          HttpProblem.Kind.WRITES_OFF,
          "This instance takes no events over HTTP. Start it with --http-allow-writes.");
    }
    if (isFromAnotherSite(context)) {
      throw new HttpProblem(
          HttpProblem.Kind.FOREIGN_ORIGIN,
          "A page of another site may not post events. Post from this server's own page, or from a program.");
    }
  }

  /**
   * Browsers set these headers, and pages cannot. {@code Sec-Fetch-Site} comes first, because it
   * stays true behind a proxy that rewrites {@code Host}.
   */
  private static boolean isFromAnotherSite(Context context) {
    String site = context.header("Sec-Fetch-Site");
    if (site != null) {
      return !site.equals("same-origin") && !site.equals("none");
    }
    String origin = context.header("Origin");
    return origin != null
        && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(context.header("Host"));
  }

  private static byte[] offered(@Nullable String authorization) {
    String[] words = authorization == null ? new String[0] : authorization.split(" ", 2);
    if (words.length == 2 && words[0].equalsIgnoreCase("Bearer")) {
      return words[1].getBytes(UTF_8);
    }
    try {
      String pair =
          words.length == 2 && words[0].equalsIgnoreCase("Basic")
              ? new String(Base64.getDecoder().decode(words[1]), UTF_8)
              : "";
      return pair.substring(pair.indexOf(':') + 1).getBytes(UTF_8);
    } catch (IllegalArgumentException notBase64) {
      return new byte[0];
    }
  }
}
