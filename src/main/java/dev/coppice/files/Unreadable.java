package dev.coppice.files;

/** A problem that ends the reading of one file. The other files are still read. */
final class Unreadable extends Exception {
  private static final long serialVersionUID = 1;

  private final String source;
  private final int line;

  Unreadable(Place place, String message) {
    super(message, null, false, false);
    this.source = place.source();
    this.line = place.line();
  }

  void addTo(Report report) {
    report.problem(new Place(source, line), String.valueOf(getMessage()));
  }
}
