package dev.coppice.files.geo;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An element of a coordinate system's well-known text, such as {@code UNIT["metre",1]}. */
record WktElement(String keyword, List<String> values, List<WktElement> children) {
  private static final Pattern TOKEN =
      Pattern.compile("\"((?:[^\"]|\"\")*+)\"|([^\\s,\\[\\]()\"]+)(\\s*[\\[(])?|[\\])]");
  private static final int MOST_DEPTH = 20;

  static WktElement parse(String text) throws UnknownCrs {
    Deque<WktElement> open = new ArrayDeque<>();
    Matcher token = TOKEN.matcher(text);
    while (token.find()
        && open.size() < MOST_DEPTH
        && (token.group(3) != null || !open.isEmpty())) {
      if (token.group(3) != null) {
        open.push(
            new WktElement(
                token.group(2).toUpperCase(Locale.ROOT), new ArrayList<>(), new ArrayList<>()));
      } else if (token.group(1) != null || token.group(2) != null) {
        open.element().values.add(token.group(1) != null ? token.group(1) : token.group(2));
      } else {
        WktElement closed = open.pop();
        if (open.isEmpty()) {
          return closed;
        }
        open.element().children.add(closed);
      }
    }
    throw new UnknownCrs("its description is cut short or malformed");
  }

  /** In lower case, without spaces or punctuation other than a plus. */
  static String squeeze(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9+]", "");
  }

  String value(int index) {
    return index < values.size() ? values.get(index) : "";
  }

  double number(int index) throws UnknownCrs {
    try {
      return Double.parseDouble(value(index));
    } catch (NumberFormatException e) {
      throw new UnknownCrs("its " + keyword + " lacks a number");
    }
  }

  /** The first child whose keyword matches. */
  @Nullable WktElement find(String regex) {
    return children.stream().filter(child -> child.keyword.matches(regex)).findFirst().orElse(null);
  }

  WktElement get(String keyword) throws UnknownCrs {
    WktElement child = find(keyword);
    if (child == null) {
      throw new UnknownCrs("its description has no " + keyword);
    }
    return child;
  }
}
