package dev.coppice.files.table;

/** A problem that ends the reading of one file. The other files are still read. */
public final class UnreadableFile extends Exception {
  private static final long serialVersionUID = 1;

  private final String source;
  private final int line;

  public UnreadableFile(Place place, String message) {
    super(message, null, false, false);
    this.source = place.source();
    this.line = place.line();
  }

  public void addTo(Diagnostics report) {
    report.problem(new Place(source, line), String.valueOf(getMessage()));
  }
}
