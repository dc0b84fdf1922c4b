package dev.coppice.results.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The scripts, styles and markup of the page and the report, from the class path. */
public final class PageFiles {
  static final String D3 = "d3.min.js";

  private static final String FOLDER = "/dev/coppice/page/";
  private static final String D3_FOLDER = "/META-INF/resources/webjars/d3/7.9.0/";
  private static final Pattern INCLUDE = Pattern.compile("<!-- include ([a-z-]+\\.html) -->");
  private static final Pattern IMPORT =
      Pattern.compile("^import (\\{[^}]*\\}) from '\\./([a-z-]+\\.js)';$", Pattern.MULTILINE);
  private static final Pattern EXPORT =
      Pattern.compile("^export ((?:async )?(?:function|class|const) (\\w+))", Pattern.MULTILINE);

  private PageFiles() {}

  /** A file by its plain name, or null if there is none. Markup has its includes filled in. */
  public static @Nullable String find(String name) {
    String text = resource(name.equals(D3) ? D3_FOLDER + "dist/" + D3 : FOLDER + name);
    return text == null || !name.endsWith(".html")
        ? text
        : INCLUDE.matcher(text).replaceAll(part -> Matcher.quoteReplacement(read(part.group(1))));
  }

  static String read(String name) {
    return Objects.requireNonNull(find(name), name);
  }

  /** The library that the scripts draw with, headed by its licence. */
  static String d3WithLicence() {
    return "/*\n" + Objects.requireNonNull(resource(D3_FOLDER + "LICENSE")) + "*/\n" + read(D3);
  }

  /**
   * A module and all that it imports as one script, since a file opened from disk may import
   * nothing. Each module becomes a function that returns its exports.
   */
  static String bundle(String entry) {
    StringBuilder script = new StringBuilder("'use strict';\nconst modules = {};\n");
    append(entry, script, new HashSet<>());
    return script.toString();
  }

  private static void append(String name, StringBuilder script, Set<String> seen) {
    if (!seen.add(name)) {
      return;
    }
    String source = read(name);
    IMPORT.matcher(source).results().forEach(needed -> append(needed.group(2), script, seen));
    String exports =
        EXPORT.matcher(source).results().map(e -> e.group(2)).collect(Collectors.joining(", "));
    String body = IMPORT.matcher(source).replaceAll("const $1 = modules['$2'];");
    script.append("modules['").append(name).append("'] = (() => {\n");
    script.append(EXPORT.matcher(body).replaceAll("$1"));
    script.append("return { ").append(exports).append(" };\n})();\n");
  }

  private static @Nullable String resource(String path) {
    try (InputStream file = PageFiles.class.getResourceAsStream(path)) {
      // A browser reads every line end as a line feed before it checks a script's hash.
      return file == null ? null : new String(file.readAllBytes(), UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
