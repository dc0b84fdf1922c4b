package dev.coppice.cli.terminal;

import dev.coppice.json.BadJson;
import dev.coppice.json.EventJson;
import dev.coppice.network.NetworkEvent;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Events as JSON in a file, or on standard input for {@code -}. */
public record EventInput(Terminal terminal, Path file) {
  public static final String STANDARD_INPUT = "-";

  public boolean canBeReadTwice() {
    return !isStandardInput() && Files.isRegularFile(file);
  }

  public void forEach(@Nullable String networkId, Consumer<NetworkEvent> each) {
    try (InputStream in = isStandardInput() ? terminal.in() : Files.newInputStream(file)) {
      EventJson.read(in, networkId, each);
    } catch (BadJson e) {
      throw new BadJson(
          (isStandardInput() ? "Standard input" : file.toString()) + ": " + e.getMessage());
    } catch (IOException e) {
      throw CommandFailure.file("read", file, e);
    }
  }

  private boolean isStandardInput() {
    return file.toString().equals(STANDARD_INPUT);
  }
}
