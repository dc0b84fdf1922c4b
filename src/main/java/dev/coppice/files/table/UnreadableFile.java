package dev.coppice.files.table;

import java.util.List;

/** A problem that ends the reading of one file. The other files are still read. */
public final class UnreadableFile extends Exception {
  private static final long serialVersionUID = 1;

  private final transient Place place;

  private final transient List<Place> culprits;

  public UnreadableFile(Place place, String message) {
    this(place, message, List.of(place));
  }

  /** For a fault of the whole that would be gone without some rows. */
  public UnreadableFile(Place place, String message, List<Place> culprits) {
    super(message, null, false, false);
    this.culprits = culprits;
    this.place = place;
  }

  public void addTo(Diagnostics report) {
    report.problem("other", place, culprits, () -> String.valueOf(getMessage()));
  }
}
