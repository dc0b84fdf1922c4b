package dev.coppice.snapshot;

import dev.coppice.network.model.Refusal;
import java.util.NoSuchElementException;
import java.util.function.Supplier;

/** A snapshot or an index is there, and is not what it should be. The message says how. */
public final class Damaged extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Damaged(String message) {
    super(message, null, false, false);
  }

  /** Decodes stored bytes, with any fault in them turned into this. */
  static <T> T guard(Supplier<T> decoding) {
    try {
      return decoding.get();
    } catch (Refusal
        | IllegalArgumentException
        | IllegalStateException
        | IndexOutOfBoundsException
        | NoSuchElementException e) {
      throw new Damaged("it does not decode");
    }
  }
}
