package dev.coppice.cli.options;

import dev.coppice.cli.terminal.Heading;
import dev.coppice.study.StudyBuilder;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say how files were saved, and where in them the links and nodes are. */
@Heading(Heading.Group.FORMAT)
final class FileFormatFlags {
  @Mixin private LinkColumnFlags columns = new LinkColumnFlags();

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The sheet or layer with the links. Repeatable.")
  private List<String> sheets = new ArrayList<>();

  @Option(
      names = "--nodes-sheet",
      paramLabel = "NAME",
      description = "The sheet or layer of the --nodes file. Repeatable.")
  private List<String> nodeSheets = new ArrayList<>();

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      converter = FlagValues.Encoding.class,
      description = "For text that is not Unicode, such as windows-1250.")
  private @Nullable Charset encoding;

  @Option(
      names = "--delimiter",
      paramLabel = "CHAR",
      converter = FlagValues.Delimiter.class,
      description = "One character, or comma, semicolon, tab or space.")
  private @Nullable Character delimiter;

  @Option(
      names = "--decimal-mark",
      paramLabel = "dot|comma",
      converter = FlagValues.DecimalMark.class,
      description = "Settles whether 1.234 and 1,234 are fractions or thousands.")
  private @Nullable Character decimalMark;

  @Option(
      names = "--loose-ids",
      description = "Match ids across tables whatever their case, and 7.0 with 7.")
  private boolean looseIds;

  void fill(StudyBuilder study) {
    columns.fill(study);
    sheets.forEach(study::sheet);
    nodeSheets.forEach(study::nodesSheet);
    Optional.ofNullable(encoding).ifPresent(study::encoding);
    Optional.ofNullable(delimiter).ifPresent(study::delimiter);
    Optional.ofNullable(decimalMark).ifPresent(study::decimalMark);
    study.looseIds(looseIds);
  }
}
