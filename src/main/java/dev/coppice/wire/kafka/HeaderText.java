package dev.coppice.wire.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;

/** Reads a record's header as text. */
public final class HeaderText {
  private HeaderText() {}

  /** The last header of this name, or the empty text if there is none. */
  public static String of(Headers headers, String name) {
    Header header = headers.lastHeader(name);
    return header == null || header.value() == null ? "" : new String(header.value(), UTF_8);
  }
}
