package dev.coppice.cli.options;

import dev.coppice.cli.terminal.Heading;
import dev.coppice.study.ConnectTo;
import dev.coppice.study.Position;
import dev.coppice.study.StudyBuilder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags for layers of streets, buildings and plants. */
@Heading(Heading.Group.MAPS)
final class MapFlags {

  @Heading(Heading.Group.SOURCES)
  @Option(
      names = "--root-layer",
      paramLabel = "FILE",
      description = "A map of the plant, or of several. Repeatable.")
  private List<Path> plantFiles = new ArrayList<>();

  @Heading(Heading.Group.FORMAT)
  @Option(
      names = "--root-sheet",
      paramLabel = "NAME",
      description = "The layer in the --root-layer file. Repeatable.")
  private List<String> plantLayers = new ArrayList<>();

  @Heading(Heading.Group.SOURCES)
  @Option(
      names = "--root-at",
      paramLabel = "X,Y",
      converter = Coordinates.class,
      description =
          "The plant on a map, as longitude,latitude or in the streets' coordinates. Repeatable.")
  private List<Position> plantPoints = new ArrayList<>();

  @Option(
      names = "--crs",
      paramLabel = "CODE",
      description = "The coordinate system of layers that name none, such as EPSG:25832.")
  private @Nullable String crs;

  @Option(
      names = "--nodes-crs",
      paramLabel = "CODE",
      description = "The same for the --nodes layers, if theirs is another.")
  private @Nullable String nodesCrs;

  @Option(
      names = "--force-crs",
      description = "Let --crs and --nodes-crs overrule what the layers say.")
  private boolean forceCrs;

  @Option(
      names = "--geometry-column",
      paramLabel = "HEADER",
      description = "The WKT in a table that is a map. Repeatable.")
  private List<String> geometryColumns = new ArrayList<>();

  @Option(
      names = "--snap",
      paramLabel = "METRES",
      converter = Metres.class,
      description = "Join the end of a street to another street this near (default: 0.5).")
  private @Nullable Double snap;

  @Option(
      names = "--join-crossings",
      description = "Join streets that cross without a shared vertex.")
  private boolean joinCrossings;

  @Option(
      names = "--max-connection",
      paramLabel = "METRES",
      converter = Metres.class,
      description = "Leave out buildings that are further from a street.")
  private @Nullable Double maxConnection;

  @Option(
      names = "--ignore-heights",
      description = "Join streets even where their heights differ by metres.")
  private boolean ignoreHeights;

  @Option(
      names = "--taps",
      paramLabel = "N",
      description = "Give each building up to N places to join, and let --route pick (default: 1).")
  private @Nullable Integer taps;

  @Option(
      names = "--connect-to",
      paramLabel = "centroid|wall",
      converter = LinkEnd.class,
      description = "Where the link to a building ends (default: centroid).")
  private @Nullable ConnectTo connectTo;

  @Heading(Heading.Group.SOURCES)
  @Option(
      names = "--join",
      paramLabel = "FILE",
      description = "A table whose columns are added to the buildings, matched by id. Repeatable.")
  private List<Path> joinedTables = new ArrayList<>();

  @Option(
      names = "--join-on",
      paramLabel = "A=B",
      description = "Match the buildings' column A with the --join table's column B. Repeatable.")
  private List<String> joinKeys = new ArrayList<>();

  @Heading(Heading.Group.FORMAT)
  @Option(
      names = "--join-sheet",
      paramLabel = "NAME",
      description = "The sheet in the --join workbook. Repeatable.")
  private List<String> joinedSheets = new ArrayList<>();

  void fill(StudyBuilder study) {
    plantFiles.forEach(study::rootLayer);
    plantLayers.forEach(study::rootSheet);
    plantPoints.forEach(point -> study.rootAt(point.x(), point.y()));
    Optional.ofNullable(crs).ifPresent(study::crs);
    Optional.ofNullable(nodesCrs).ifPresent(study::nodesCrs);
    study.forceCrs(forceCrs);
    geometryColumns.forEach(study::geometryColumn);
    Optional.ofNullable(snap).ifPresent(study::snap);
    study.joinCrossings(joinCrossings);
    Optional.ofNullable(maxConnection).ifPresent(study::maxConnection);
    study.ignoreHeights(ignoreHeights);
    Optional.ofNullable(taps).ifPresent(study::taps);
    Optional.ofNullable(connectTo).ifPresent(study::connectTo);
    joinedTables.forEach(study::join);
    joinedSheets.forEach(study::joinSheet);
    for (String pair : joinKeys) {
      // One name stands for both sides.
      String[] sides = pair.split("=", 2);
      study.joinOn(sides[0].strip(), sides[sides.length - 1].strip());
    }
  }

  static final class LinkEnd implements ITypeConverter<ConnectTo> {
    @Override
    public ConnectTo convert(String text) {
      return Stream.of(ConnectTo.values())
          .filter(end -> end.name().equalsIgnoreCase(text))
          .findFirst()
          .orElseThrow(() -> new TypeConversionException("give centroid or wall"));
    }
  }

  static final class Metres implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      if (!text.matches("[0-9]{0,9}\\.?[0-9]+")) {
        throw new TypeConversionException("give metres as a decimal, such as 0.5 or 120");
      }
      return Double.valueOf(text);
    }
  }

  static final class Coordinates implements ITypeConverter<Position> {
    private static final String NUMBER = "\\s*([-+]?[0-9]{1,12}(?:\\.[0-9]*)?)\\s*";

    @Override
    public Position convert(String text) {
      Matcher pair = Pattern.compile(NUMBER + "," + NUMBER).matcher(text);
      if (!pair.matches()) {
        throw new TypeConversionException(
            "give two decimals with a comma between them, such as 12.18,48.162");
      }
      return new Position(Double.parseDouble(pair.group(1)), Double.parseDouble(pair.group(2)));
    }
  }
}
