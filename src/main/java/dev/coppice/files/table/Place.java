package dev.coppice.files.table;

/**
 * A line of a file, a row of a sheet or a feature of a layer, counted from 1; 0 stands for the
 * whole.
 */
public record Place(String source, int line, boolean isFeature) {
  public Place(String source, int line) {
    this(source, line, false);
  }

  public static Place of(String source) {
    return new Place(source, 0);
  }

  @Override
  public String toString() {
    return line == 0 ? source : source + (isFeature ? ", feature " : ", line ") + line;
  }
}
