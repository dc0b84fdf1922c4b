package dev.coppice.results.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.json.Json;
import dev.coppice.network.model.Text;
import java.io.IOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Writes a report as one file of HTML. Its content policy allows its own scripts and styles, by
 * their hashes, and nothing else: it can load nothing, and users' text can only ever be text.
 */
public final class HtmlReport {
  private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)\\}\\}");

  private HtmlReport() {}

  /** The same content always gives the same bytes. It neither flushes nor closes. */
  public static void write(Appendable out, ReportContent content) throws IOException {
    String style =
        PageFiles.read("page.css") + PageFiles.read("drawing.css") + PageFiles.read("report.css");
    String script = PageFiles.d3WithLicence();
    String ours = PageFiles.bundle("report.js");

    Map<String, String> slots =
        Map.of(
            "policy",
            "default-src 'none'; script-src %s %s; style-src %s; base-uri 'none'; form-action 'none';"
                    .formatted(hash(script), hash(ours), hash(style))
                + " require-trusted-types-for 'script'; trusted-types 'none'",
            "title",
            escape(content.title()),
            "headline",
            escape(content.headline()),
            "version",
            Objects.requireNonNullElse(
                HtmlReport.class.getPackage().getImplementationVersion(), ""),
            "style",
            style,
            "d3",
            script,
            "script",
            ours,
            // Nothing but "<" can end a script element, and JSON has it within strings only.
            "content",
            Json.line(content).replace("<", "\\u003c"));
    String template = PageFiles.read("report.html");
    Matcher slot = SLOT.matcher(template);
    int from = 0;
    while (slot.find()) {
      out.append(template, from, slot.start()).append(slots.get(slot.group(1)));
      from = slot.end();
    }
    out.append(template, from, template.length());
  }

  private static String escape(String text) {
    return Text.printable(text).replace("&", "&amp;").replace("<", "&lt;");
  }

  private static String hash(String text) {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
      return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }
}
