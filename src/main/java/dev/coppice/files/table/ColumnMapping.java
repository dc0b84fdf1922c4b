package dev.coppice.files.table;

import dev.coppice.network.model.Text;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Which column plays which role, if a row is taken as the header of a given shape of table. */
public final class ColumnMapping {
  private static final Pattern BRACKETED = Pattern.compile("\\([^()]*\\)|\\[[^\\[\\]]*\\]");
  private static final Pattern UNIT =
      Pattern.compile("[\\s_/-]+(in[\\s_]+)?(k?m|ft|mi|[km]?wh?|[km]va|eur|usd|gbp|chf)$");
  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]");

  public final TableKind shape;
  public final Row header;
  private final List<String> names = new ArrayList<>();
  private final Map<Role, Integer> columns = new EnumMap<>(Role.class);
  private final List<String> ties = new ArrayList<>();

  public ColumnMapping(TableKind shape, Row header, ReadOptions options) {
    this.shape = shape;
    this.header = header;
    for (int i = 0; i < header.width(); i++) {
      names.add(normalise(header.cell(i)));
    }
    for (Role role : shape.roles()) {
      options.headersFor(role).forEach(name -> assignNamed(role, name));
    }
    for (Role role : shape.roles()) {
      List<List<String>> ranks = role.usualNames();
      // Once the user has said where the profit is, a line table's 'count' is not a second one.
      boolean elsewhere =
          role == Role.PROFIT
              && (!options.headersFor(role).isEmpty()
                  || (shape != TableKind.NODES && !options.nodeTables().isEmpty()));
      for (List<String> rank : elsewhere ? ranks.subList(0, 1) : ranks) {
        assign(role, free(i -> rank.contains(names.get(i))));
      }
    }
  }

  /** The role's column, or -1. */
  public int column(Role role) {
    return columns.getOrDefault(role, -1);
  }

  public boolean has(Role role) {
    return column(role) >= 0;
  }

  public boolean hasKeys() {
    return shape.keys.stream().allMatch(this::has);
  }

  public int rolesFound() {
    return columns.size();
  }

  /** A message for each role that several columns could play. */
  public List<String> ties() {
    return ties;
  }

  /** Whether the role went to the column that the user gave this name. */
  public boolean uses(Role role, String name) {
    return has(role) && isCalled(column(role), name);
  }

  public List<String> headers() {
    return headers(i -> !header.cell(i).isEmpty());
  }

  public List<String> unusedHeaders() {
    return headers(i -> !header.cell(i).isEmpty() && isFree(i));
  }

  /** What a user could not take for granted; empty for the plain format. */
  public String inferences() {
    List<String> parts = new ArrayList<>();
    for (Role role : shape.roles()) {
      if (has(role) && !header.cell(column(role)).equalsIgnoreCase(role.word())) {
        parts.add(role.word() + " = " + Text.quote(header.cell(column(role))));
      }
    }
    List<String> unused = unusedHeaders();
    return (parts.isEmpty() ? "" : " with " + String.join(", ", parts))
        + (unused.isEmpty() ? "" : "; not using " + Diagnostics.some(unused));
  }

  private void assignNamed(Role role, String name) {
    assign(role, free(i -> header.cell(i).equals(name)));
    assign(role, free(i -> header.cell(i).equalsIgnoreCase(name)));
    assign(role, free(i -> isCalled(i, name)));
  }

  /** A name that spells out a unit must match it: {@code length_m} is not {@code length_km}. */
  private boolean isCalled(int column, String name) {
    String wanted = squeeze(name);
    return header.cell(column).equals(name)
        || (!wanted.isEmpty()
            && (wanted.equals(names.get(column)) || wanted.equals(squeeze(header.cell(column)))));
  }

  private void assign(Role role, List<Integer> candidates) {
    if (has(role) || candidates.isEmpty()) {
      return;
    }
    columns.put(role, candidates.get(0));
    if (candidates.size() > 1) {
      ties.add(
          Diagnostics.some(headers(candidates::contains))
              + " could each be the "
              + role.word()
              + " column. Choose with "
              + role.flag()
              + ", or rename all but one.");
    }
  }

  private List<Integer> free(IntPredicate test) {
    return IntStream.range(0, names.size()).filter(test).filter(this::isFree).boxed().toList();
  }

  private boolean isFree(int column) {
    return !columns.containsValue(column);
  }

  private List<String> headers(IntPredicate test) {
    return IntStream.range(0, names.size()).filter(test).mapToObj(header::cell).toList();
  }

  /** {@code Length (km)}, {@code length_km} and {@code LENGTH} all give {@code length}. */
  private static String normalise(String header) {
    if (header.length() > 100) {
      return "";
    }
    String bare = BRACKETED.matcher(header.toLowerCase(Locale.ROOT)).replaceAll("").strip();
    return squeeze(bare.isEmpty() ? header : UNIT.matcher(bare).replaceFirst(""));
  }

  private static String squeeze(String text) {
    return PUNCTUATION.matcher(text.toLowerCase(Locale.ROOT)).replaceAll("");
  }
}
