package dev.coppice.cli.history;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.history.Diverged;
import dev.coppice.history.audit.Audit;
import dev.coppice.history.audit.Checkpoint;
import dev.coppice.history.audit.ResumePoint;
import dev.coppice.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Prints an audit's result, and reads either form of a passed one back as a checkpoint. */
record AuditOutput(Terminal terminal, boolean json) {
  /** A checkpoint. {@code resume} is null in one from the first release. */
  record Saved(List<Checkpoint> networks, @Nullable ResumePoint resume) {}

  private static final int FORMAT = 1;
  private static final String RESUME = "For --resume: ";
  private static final Pattern NETWORK =
      Pattern.compile("([0-9a-f]{64}) +v([0-9]{1,18}) +(\".*\")");
  private static final Pattern PASSED =
      Pattern.compile("Audit passed for ([0-9]{1,9}) networks?\\.");

  void passed(Audit.Report report, boolean proveAll) {
    int count = report.networks().size();
    String sample =
        proveAll ? "every version" : "each network's last version and versions 1, 2, 4, 8, ...";
    if (json) {
      report.networks().forEach(terminal::printJson);
      ObjectNode summary =
          Json.MAPPER
              .createObjectNode()
              .put("verdict", "PASSED")
              .put("format", FORMAT)
              .put("networks", count);
      report.tally().counts().forEach(summary::put);
      report.unchecked().forEach(summary.putArray("unchecked")::add);
      terminal.printJson(summary.put("proof", sample).put("resume", report.resume().encode()));
      return;
    }
    report
        .networks()
        .forEach(
            n ->
                terminal.print(
                    n.historyHash() + "  v" + n.version() + "  " + Json.line(n.networkId())));
    terminal.print("Audit passed for " + count + (count == 1 ? " network." : " networks."));
    report
        .tally()
        .counts()
        .forEach(
            (name, value) ->
                terminal.print(
                    String.format(
                        Locale.ROOT,
                        "  %-18s %d",
                        name.replaceAll("[A-Z]", " $0").toLowerCase(Locale.ROOT),
                        value)));
    terminal.print("Proved optimal: " + sample);
    report.unchecked().forEach(what -> terminal.print("Not checked: " + what));
    terminal.print(RESUME + report.resume().encode());
  }

  void failed(Diverged diverged) {
    if (json) {
      ObjectNode summary = Json.MAPPER.createObjectNode().put("verdict", "FAILED");
      summary.setAll(Json.MAPPER.<ObjectNode>valueToTree(diverged.divergence()));
      terminal.printJson(summary.put("message", diverged.divergence().kind().meaning()));
    } else {
      terminal.print("Audit failed. " + diverged.getMessage());
    }
  }

  /**
   * The stated count of networks guards against a file that was cut short, and so would prove less.
   */
  static Saved read(Path file) {
    List<Checkpoint> networks = new ArrayList<>();
    int stated = -1;
    String resume = "";
    try {
      byte[] bytes = Files.readAllBytes(file);
      // PowerShell redirects to UTF-16.
      String text =
          new String(bytes, bytes.length > 1 && bytes[0] + bytes[1] == -3 ? UTF_16 : UTF_8);
      for (String line : text.replaceFirst("^\ufeff", "").lines().map(String::strip).toList()) {
        Matcher network = NETWORK.matcher(line);
        Matcher passed = PASSED.matcher(line);
        JsonNode object = Json.MAPPER.readTree(line.startsWith("{") ? line : "{}");
        if (network.matches()) {
          networks.add(
              new Checkpoint(
                  Json.MAPPER.readValue(network.group(3), String.class),
                  Long.parseLong(network.group(2)),
                  network.group(1)));
        } else if (line.startsWith(RESUME)) {
          resume = line.substring(RESUME.length());
        } else if (passed.matches()) {
          stated = Integer.parseInt(passed.group(1));
        } else if (object.has("historyHash")) {
          networks.add(
              new Checkpoint(
                  object.path("networkId").asText(),
                  object.path("version").asLong(),
                  object.path("historyHash").asText()));
        } else if (object.path("verdict").asText().equals("PASSED")
            && object.path("format").asInt() == FORMAT) {
          stated = object.path("networks").asInt();
          resume = object.path("resume").asText();
        }
      }
    } catch (JsonProcessingException e) {
      stated = -1;
    } catch (IOException e) {
      throw CommandFailure.file("read", file, e);
    }
    if (stated != networks.size()) {
      throw CommandFailure.refused(
          file
              + " is not the whole output of one passed audit. Make a checkpoint with 'coppice audit > FILE'.");
    }
    return new Saved(networks, ResumePoint.decode(resume));
  }
}
