package dev.coppice.cli.options;

import dev.coppice.files.network.TreeFiles;
import dev.coppice.files.table.ReadOptions;
import dev.coppice.files.table.Role;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags of every command that reads a network from files. */
public final class FileOptions {
  @Option(names = "--root", paramLabel = "ID", description = "The root of an edge list.")
  private @Nullable String root;

  @Option(
      names = "--root-cost",
      paramLabel = "AMOUNT",
      converter = Amount.class,
      description = "The set-up cost, above zero. Not scaled.")
  private @Nullable BigDecimal rootCost;

  @Option(
      names = "--root-profit",
      paramLabel = "AMOUNT",
      converter = Amount.class,
      description = "The root's own profit. Not scaled.")
  private @Nullable BigDecimal rootProfit;

  @Option(
      names = "--nodes",
      paramLabel = "FILE",
      description = "A table of loads, pins, labels or coordinates by node. Repeatable.")
  private List<Path> nodeTables = new ArrayList<>();

  @Option(names = "--id-column", paramLabel = "HEADER", description = "Node ids in a parent table.")
  private List<String> idColumns = new ArrayList<>();

  @Option(
      names = "--parent-column",
      paramLabel = "HEADER",
      description = "Parents in a parent table.")
  private List<String> parentColumns = new ArrayList<>();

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

  @Option(names = "--profit-column", paramLabel = "HEADER", description = "Profits, or loads.")
  private List<String> profitColumns = new ArrayList<>();

  @Option(names = "--cost-column", paramLabel = "HEADER", description = "Costs, or lengths.")
  private List<String> costColumns = new ArrayList<>();

  @Option(names = "--pin-column", paramLabel = "HEADER", description = "Pins.")
  private List<String> pinColumns = new ArrayList<>();

  @Option(names = "--label-column", paramLabel = "HEADER", description = "Labels.")
  private List<String> labelColumns = new ArrayList<>();

  @Option(names = "--x-column", paramLabel = "HEADER", description = "Longitudes or eastings.")
  private List<String> xColumns = new ArrayList<>();

  @Option(names = "--y-column", paramLabel = "HEADER", description = "Latitudes or northings.")
  private List<String> yColumns = new ArrayList<>();

  @Option(
      names = "--cost-scale",
      paramLabel = "FACTOR",
      converter = Factor.class,
      description = "Multiplies the files' costs before rounding, such as 1000 for km to m.")
  private BigDecimal costScale = BigDecimal.ONE;

  @Option(
      names = "--profit-scale",
      paramLabel = "FACTOR",
      converter = Factor.class,
      description = "Multiplies the files' profits before rounding.")
  private BigDecimal profitScale = BigDecimal.ONE;

  @Option(
      names = "--default-cost",
      paramLabel = "AMOUNT",
      converter = Amount.class,
      description = "The cost of rows that have none, such as 0 for switches. Not scaled.")
  private @Nullable BigDecimal defaultCost;

  @Option(
      names = "--break-loops",
      description = "Keep the shortest-path tree of an edge list with loops or parallel links.")
  private boolean breakLoops;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      converter = Encoding.class,
      description = "For text that is not Unicode, such as windows-1250.")
  private @Nullable Charset encoding;

  @Option(
      names = "--delimiter",
      paramLabel = "CHAR",
      converter = Delimiter.class,
      description = "One character, or comma, semicolon, tab or space.")
  private @Nullable Character delimiter;

  @Option(
      names = "--decimal-mark",
      paramLabel = "dot|comma",
      converter = DecimalMark.class,
      description = "Settles whether 1.234 and 1,234 are fractions or thousands.")
  private @Nullable Character decimalMark;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The workbook sheet with the links. Repeatable.")
  private List<String> sheets = new ArrayList<>();

  @Option(
      names = "--nodes-sheet",
      paramLabel = "NAME",
      description = "The sheet of the --nodes workbook. Repeatable.")
  private List<String> nodeSheets = new ArrayList<>();

  /** See {@link TreeFiles#read}. */
  public List<Node> read(List<Path> files, Consumer<String> notes) {
    Map<Role, List<String>> columns = new EnumMap<>(Role.class);
    columns.put(Role.ID, idColumns);
    columns.put(Role.PARENT, parentColumns);
    columns.put(Role.FROM, fromColumns);
    columns.put(Role.TO, toColumns);
    columns.put(Role.NODE, nodeColumns);
    columns.put(Role.PROFIT, profitColumns);
    columns.put(Role.COST, costColumns);
    columns.put(Role.PIN, pinColumns);
    columns.put(Role.LABEL, labelColumns);
    columns.put(Role.X, xColumns);
    columns.put(Role.Y, yColumns);
    ReadOptions options =
        new ReadOptions(
            new ReadOptions.Root(root, rootCost, rootProfit),
            nodeTables,
            columns,
            costScale,
            profitScale,
            defaultCost,
            breakLoops,
            new ReadOptions.Dialect(encoding, delimiter, decimalMark, sheets, nodeSheets));
    return TreeFiles.read(files, options, notes);
  }

  /** Keeps every digit, since a profit may be summed with others before it is rounded. */
  static final class Amount implements ITypeConverter<BigDecimal> {
    private static final int MOST_PLACES = 1000;

    @Override
    public BigDecimal convert(String text) {
      try {
        Amounts.parse(text);
        BigDecimal value = new BigDecimal(text);
        return Math.abs(value.scale()) > MOST_PLACES ? BigDecimal.ZERO : value;
      } catch (Refusal e) {
        throw new TypeConversionException(e.getMessage());
      }
    }
  }

  static final class Factor implements ITypeConverter<BigDecimal> {
    @Override
    public BigDecimal convert(String text) {
      BigDecimal factor = new Amount().convert(text);
      if (factor.signum() <= 0) {
        throw new TypeConversionException("give a factor above zero, such as 1000 or 0.001");
      }
      return factor;
    }
  }

  static final class Encoding implements ITypeConverter<Charset> {
    @Override
    public Charset convert(String text) {
      try {
        return Charset.forName(text);
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException(
            Text.quote(text) + " is not a known encoding. Give one such as windows-1252 or GBK.");
      }
    }
  }

  static final class Delimiter implements ITypeConverter<Character> {
    @Override
    public Character convert(String text) {
      return switch (text.toLowerCase(Locale.ROOT)) {
        case "comma" -> ',';
        case "semicolon" -> ';';
        case "tab", "\\t" -> '\t';
        case "space" -> ' ';
        default -> {
          if (text.length() != 1 || "\"\r\n".contains(text)) {
            throw new TypeConversionException(
                "give comma, semicolon, tab, space or one character other than a quote");
          }
          yield text.charAt(0);
        }
      };
    }
  }

  static final class DecimalMark implements ITypeConverter<Character> {
    @Override
    public Character convert(String text) {
      return switch (text.toLowerCase(Locale.ROOT)) {
        case "dot", "point", "." -> '.';
        case "comma", "," -> ',';
        default -> throw new TypeConversionException("give dot or comma");
      };
    }
  }
}
