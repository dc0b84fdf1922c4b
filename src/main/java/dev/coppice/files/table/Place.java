package dev.coppice.files.table;

/** A line of a file or a row of a sheet, counted from 1; 0 stands for the whole. */
public record Place(String source, int line) {
  public static Place of(String source) {
    return new Place(source, 0);
  }

  @Override
  public String toString() {
    return line == 0 ? source : source + ", line " + line;
  }
}
