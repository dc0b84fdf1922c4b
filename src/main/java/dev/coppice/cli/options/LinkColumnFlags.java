package dev.coppice.cli.options;

import dev.coppice.cli.terminal.Heading;
import dev.coppice.study.ColumnRole;
import dev.coppice.study.StudyBuilder;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The flags that name the columns by which an edge list and a node table are joined. */
@Heading(Heading.Group.COLUMNS)
final class LinkColumnFlags {
  @Option(
      names = "--from-column",
      paramLabel = "HEADER",
      description = "One end of each link in an edge list.")
  private List<String> fromColumns = new ArrayList<>();

  @Option(names = "--to-column", paramLabel = "HEADER", description = "The other end.")
  private List<String> toColumns = new ArrayList<>();

  @Option(
      names = "--node-column",
      paramLabel = "HEADER",
      description = "Node ids in the --nodes table.")
  private List<String> nodeColumns = new ArrayList<>();

  void fill(StudyBuilder study) {
    fromColumns.forEach(header -> study.column(ColumnRole.FROM, header));
    toColumns.forEach(header -> study.column(ColumnRole.TO, header));
    nodeColumns.forEach(header -> study.column(ColumnRole.NODE, header));
  }
}
