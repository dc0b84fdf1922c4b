package dev.coppice.wire.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.network.model.RulesVersion;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.common.header.Headers;

/** Where one part of an event lies in the events topic, and the rules that it was read by. */
public record PartPlace(long offset, RulesVersion rules) {
  /** On the recommendation of an event in parts: {@code offset:rules} of each, with commas. */
  private static final String HEADER = "coppice.parts";

  private static final Pattern ONE = Pattern.compile("([0-9]{1,18}):([0-9]{1,4})");

  public static void addTo(Headers headers, List<PartPlace> parts) {
    if (!parts.isEmpty()) {
      headers.add(
          HEADER,
          parts.stream()
              .map(part -> part.offset + ":" + part.rules.number())
              .collect(Collectors.joining(","))
              .getBytes(UTF_8));
    }
  }

  /** Where an event's first record lies, given where the one that completed it does. */
  public static long firstOffset(List<PartPlace> parts, long last) {
    long first = last;
    for (PartPlace part : parts) {
      first = Math.min(first, part.offset);
    }
    return first;
  }

  /** In part order. Empty if the header is absent or unreadable. */
  public static List<PartPlace> of(Headers headers) {
    if (headers.lastHeader(HEADER) == null) {
      return List.of();
    }
    List<PartPlace> parts = new ArrayList<>();
    for (String text : HeaderText.of(headers, HEADER).split(",", -1)) {
      Matcher match = ONE.matcher(text);
      RulesVersion rules =
          match.matches() ? RulesVersion.of(Integer.parseInt(match.group(2))) : null;
      if (rules == null) {
        return List.of();
      }
      parts.add(new PartPlace(Long.parseLong(match.group(1)), rules));
    }
    return parts;
  }
}
