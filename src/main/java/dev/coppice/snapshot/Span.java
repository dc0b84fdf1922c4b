package dev.coppice.snapshot;

/** A range of offsets in the recommendations topic, without {@code to} itself. */
public record Span(long from, long to) {
  /** From an offset to the end, wherever that comes to be. */
  public static Span tail(long from) {
    return new Span(from, Long.MAX_VALUE);
  }
}
