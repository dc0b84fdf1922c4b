package dev.coppice.files.table;

/** A problem that ends the reading of one file. The other files are still read. */
public final class UnreadableFile extends Exception {
  private static final long serialVersionUID = 1;

  private final transient Place place;

  public UnreadableFile(Place place, String message) {
    super(message, null, false, false);
    this.place = place;
  }

  public void addTo(Diagnostics report) {
    report.problem(place, String.valueOf(getMessage()));
  }
}
