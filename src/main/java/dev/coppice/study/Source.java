package dev.coppice.study;

import dev.coppice.files.source.Input;
import dev.coppice.files.source.MemoryTable;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A table or a map for a {@link StudyBuilder}: a file, or rows in memory. */
public final class Source {
  final Input input;

  private Source(Input input) {
    this.input = input;
  }

  /**
   * A file in any format that the commands read, which its content decides. It is opened by {@link
   * StudyBuilder#read}.
   */
  public static Source file(Path file) {
    return new Source(new Input.File(Objects.requireNonNull(file, "file")));
  }

  /**
   * A table in memory, with the columns that a file would have. A column of WKT makes it a map. The
   * cells are copied at once.
   *
   * <pre>{@code
   * Source.rows("links", List.of("from", "to", "cost"),
   *     List.of(List.of("plant", "a", 120), List.of("a", "b", 45.5)));
   * }</pre>
   *
   * @param name what messages call the table. They count the header as line 1.
   * @param header the names of the columns
   * @param rows a {@link Number} is taken as it is, and null is an empty cell. Any other cell is
   *     read from its {@code toString()}, as text in a file is.
   * @throws IllegalArgumentException if a row has more or fewer cells than the header
   */
  public static Source rows(
      String name, List<String> header, Iterable<? extends List<? extends @Nullable Object>> rows) {
    return new Source(new MemoryTable(Objects.requireNonNull(name, "name"), header, rows));
  }

  /** The path of the file, or the name of the rows. */
  @Override
  public String toString() {
    return input.name();
  }
}
