package dev.coppice.wire.outcomes;

/** A range of offsets in a topic of outcomes, without {@code to} itself. */
public record Span(long from, long to) {
  /** From an offset to the end, wherever that comes to be. */
  public static Span tail(long from) {
    return new Span(from, Long.MAX_VALUE);
  }

  public static Span at(long offset) {
    return new Span(offset, offset + 1);
  }
}
