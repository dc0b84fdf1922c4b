package dev.coppice.cli.terminal;

import dev.coppice.json.Json;
import java.io.InputStream;
import java.io.PrintWriter;
import java.util.Map;

/**
 * A command's surroundings. Results go to {@code out}; notes, progress and errors go to {@code
 * err}.
 *
 * @param interactive whether a person is watching {@code err}
 */
public record Terminal(
    InputStream in,
    PrintWriter out,
    PrintWriter err,
    Map<String, String> environment,
    boolean interactive) {
  public void print(String line) {
    out.append(line).append('\n');
  }

  public void printJson(Object value) {
    print(Json.line(value));
  }

  public void note(String line) {
    err.append(line).append('\n').flush();
  }
}
