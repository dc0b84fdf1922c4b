package dev.coppice.cli.terminal;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Remembers why a write failed, which a {@link java.io.PrintWriter} does not. After a failure it
 * writes nothing more, so the output may be cut short but never has a gap.
 */
public final class StandardOutput extends OutputStream {
  /** A socket's wording, and that of Windows, for a reader that has gone. */
  private static final Pattern READER_GONE =
      Pattern.compile("Broken pipe|Connection reset|pipe is being closed|pipe has been ended");

  private final OutputStream target;
  private @Nullable IOException failure;

  /** The target must not buffer. */
  public StandardOutput(OutputStream target) {
    this.target = target;
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int from, int length) throws IOException {
    if (failure != null) {
      throw failure;
    }
    try {
      target.write(bytes, from, length);
    } catch (IOException e) {
      failure = e;
      throw e;
    }
  }

  /** Why output was lost. A reader that closed its pipe, as {@code head} does, wanted no more. */
  public Optional<String> loss() {
    return Optional.ofNullable(failure)
        .map(e -> String.valueOf(e.getMessage()))
        .filter(cause -> !READER_GONE.matcher(cause).find() && !cause.equals(closedPipeMessage()));
  }

  /** Java gives no error number, and the system's message is translated, so provoke a sample. */
  private static @Nullable String closedPipeMessage() {
    try {
      Pipe pipe = Pipe.open();
      pipe.source().close();
      try (Pipe.SinkChannel sink = pipe.sink()) {
        sink.write(ByteBuffer.allocate(1));
      }
      return null;
    } catch (IOException e) {
      return e.getMessage();
    }
  }
}
