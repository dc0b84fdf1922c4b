package dev.coppice.files.table;

/** Knows the header of a table when it sees it. */
public interface HeaderFinder {
  boolean accepts(Row row);

  /** How many of the wanted columns it would find under this header. */
  default int rolesIn(Row row) {
    return accepts(row) ? 1 : 0;
  }

  /** Lowers the bar for another pass over the same rows, or returns false and raises it again. */
  boolean relax();

  /** Why no row so far was accepted. */
  UnreadableFile failure(String source);
}
