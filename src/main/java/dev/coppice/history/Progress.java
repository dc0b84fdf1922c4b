package dev.coppice.history;

/** Told now and then how far a long read has come. */
public interface Progress {
  Progress NONE = (done, total) -> {};

  void update(long done, long total);
}
