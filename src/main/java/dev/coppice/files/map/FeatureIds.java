package dev.coppice.files.map;

import dev.coppice.files.columns.Header;
import dev.coppice.files.columns.MappedTable;
import dev.coppice.files.columns.Role;
import dev.coppice.files.geo.LocalPlane;
import dev.coppice.files.geo.format.Feature;
import dev.coppice.files.geo.format.Layer;
import dev.coppice.files.table.Cells;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Row;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;

/**
 * Names features by their own ids or, failing that, by where they are. Each feature is named by
 * itself, so neither the order of features nor a new one renames it, unless the new one has its id
 * or place.
 *
 * <p>Names may come from several columns, so they cannot join a result back to its layer. One
 * column of each layer does that.
 */
final class FeatureIds {
  /**
   * Stand for the key that a format gives a feature. One that is a number may just count the rows.
   */
  private static final String TEXT_KEY = "(text)";

  private static final String NUMBER_KEY = "(number)";

  /** Where ids are looked for, the surest first. */
  private static final List<String> SOURCES =
      List.of(
          ("id (text) node nodeid buildingid bldgid customerid addressid streetid roadid plantid fullid osmid osmwayid gmlid uuid globalid objid uprn egid"
                  + " objectid gid ogcfid fid (number) name address")
              .split(" ", -1));

  /** Leaves room for what is put around a name to make the id of a junction. */
  private static final int MOST_BYTES = Limits.ID_BYTES - 56;

  /** An id that a feature could go by, and its column, or -1 for the format's key. */
  private record Candidate(String source, String id, int column) {
    String key() {
      return source + ":" + id;
    }
  }

  private FeatureIds() {}

  /** Names the features of all layers of one use. */
  static void assign(
      List<FeatureTable> layers, LayerUse use, LocalPlane plane, Diagnostics report) {
    Map<MapFeature, List<Candidate>> candidates = new HashMap<>();
    Map<String, Integer> counts = new HashMap<>();
    for (FeatureTable layer : layers) {
      Map<String, Integer> sources = sources(layer.layer(), namedColumn(layer), use);
      for (MapFeature feature : layer.features()) {
        List<Candidate> own = candidates(feature.feature, sources);
        own.forEach(candidate -> counts.merge(candidate.key(), 1, Integer::sum));
        candidates.put(feature, own);
      }
    }
    Map<String, List<MapFeature>> byId = new HashMap<>();
    for (FeatureTable layer : layers) {
      Set<Integer> used = new TreeSet<>();
      for (MapFeature feature : layer.features()) {
        List<Candidate> own = Objects.requireNonNull(candidates.get(feature));
        if (!own.isEmpty()) {
          Candidate chosen =
              own.stream()
                  .filter(candidate -> Objects.equals(counts.get(candidate.key()), 1))
                  .findFirst()
                  .orElse(own.get(0));
          feature.ownId = chosen.id;
          used.add(chosen.column);
        }
        byId.computeIfAbsent(
                Objects.requireNonNullElse(feature.ownId, ""), id -> new ArrayList<>(1))
            .add(feature);
      }
      Integer column = idColumn(layer.layer(), namedColumn(layer), use);
      if (column != null) {
        layer.features().forEach(feature -> feature.featureId = idIn(feature.feature, column));
      }
      noteSources(layer, used, column, report);
    }
    byId.forEach((id, features) -> name(id, features, plane));
    List<MapFeature> twins =
        layers.stream()
            .flatMap(layer -> layer.features().stream())
            .filter(feature -> feature.ownId != null && !feature.name.equals(feature.ownId))
            .toList();
    if (!twins.isEmpty()) {
      report.note(
          "Added the position to the ids of "
              + Diagnostics.count(twins.size(), use.noun)
              + " that share one, such as "
              + twins.get(0)
              + ".");
    }
  }

  /**
   * To about 10 cm. The steps lie off the round numbers that coordinates are typed as, so a
   * conversion's noise moves none.
   */
  static String position(Coordinate lonLat) {
    return BigDecimal.valueOf(Math.round(lonLat.x * 1e6 + 0.0137), 6).toPlainString()
        + "_"
        + BigDecimal.valueOf(Math.round(lonLat.y * 1e6 + 0.0137), 6).toPlainString();
  }

  /**
   * The column that tells a layer's features apart: the first with another id in every row, or else
   * the fullest. It is -1 for the format's key, and null if there are no ids.
   *
   * @param named the column that a flag names, or -1
   */
  static @Nullable Integer idColumn(Layer layer, int named, LayerUse use) {
    Map<String, Integer> sources = sources(layer, named, use);
    Map<String, List<String>> ids = new HashMap<>();
    layer
        .features()
        .forEach(
            feature ->
                candidates(feature, sources)
                    .forEach(
                        each ->
                            ids.computeIfAbsent(each.source, first -> new ArrayList<>())
                                .add(each.id)));
    ToIntFunction<List<String>> merit =
        all -> all.size() + (Set.copyOf(all).size() == layer.features().size() ? 1 : 0);
    return sources.keySet().stream()
        .filter(ids::containsKey)
        .max(
            Comparator.comparingInt(
                source -> merit.applyAsInt(ids.getOrDefault(source, List.of()))))
        .map(sources::get)
        .orElse(null);
  }

  /** A feature's id in a column that {@link #idColumn} gave. */
  static @Nullable String idIn(Feature feature, int column) {
    String id = column < 0 ? feature.key() : feature.attributes().cell(column);
    return id == null || Cells.isNull(id) ? null : id;
  }

  /** The columns with a usual name for an id, the surest first. */
  static List<Integer> idColumns(Header header) {
    return SOURCES.stream()
        .flatMap(source -> header.where(column -> header.name(column).equals(source)).stream())
        .toList();
  }

  private static int namedColumn(FeatureTable layer) {
    MappedTable table = layer.columns();
    return table == null ? -1 : table.column(table.gives(Role.NODE) ? Role.NODE : Role.ID);
  }

  /**
   * The sources that a layer has, with their columns. A street's name is shared by too many to
   * count.
   */
  private static Map<String, Integer> sources(Layer layer, int named, LayerUse use) {
    if (named >= 0) {
      return Map.of("", named);
    }
    Header header = new Header(layer.header());
    Map<String, Integer> sources = new LinkedHashMap<>();
    for (String source : SOURCES) {
      if (source.equals(TEXT_KEY) || source.equals(NUMBER_KEY)) {
        sources.put(source, -1);
      } else if (use != LayerUse.STREETS || !source.matches("name|address")) {
        header
            .where(column -> header.name(column).equals(source))
            .forEach(column -> sources.putIfAbsent(source, column));
      }
    }
    return sources;
  }

  private static List<Candidate> candidates(Feature feature, Map<String, Integer> sources) {
    String key = Objects.requireNonNullElse(feature.key(), "");
    String keySource = key.chars().allMatch(Character::isDigit) ? NUMBER_KEY : TEXT_KEY;
    List<Candidate> candidates = new ArrayList<>(2);
    sources.forEach(
        (source, column) -> {
          String id = source.equals(keySource) ? key : feature.attributes().cell(column);
          if (!Cells.isNull(id) && Text.utf8Length(id) > 0 && Text.utf8Length(id) <= MOST_BYTES) {
            candidates.add(new Candidate(source, id, column));
          }
        });
    return candidates;
  }

  private static void noteSources(
      FeatureTable layer, Set<Integer> used, @Nullable Integer idColumn, Diagnostics report) {
    MappedTable table = layer.columns();
    if (table == null) {
      return;
    }
    used.stream().filter(column -> column >= 0).forEach(table::account);
    Function<Integer, String> title =
        column -> column < 0 ? "the features' own" : table.header().quote(column);
    report.note(
        table.source()
            + (idColumn == null
                ? ": it has no ids, so its features are named for their places."
                : ": the ids are "
                    + used.stream().map(title).collect(Collectors.joining(", "))
                    + (used.equals(Set.of(idColumn))
                        ? "."
                        : ", and feature_id is " + title.apply(idColumn) + ".")));
  }

  private static void name(String id, List<MapFeature> features, LocalPlane plane) {
    if (!id.isEmpty() && features.size() == 1) {
      features.get(0).name = id;
      return;
    }
    Map<String, List<MapFeature>> byPosition =
        features.stream()
            .collect(Collectors.groupingBy(feature -> position(plane.lonLat(feature.centre))));
    byPosition.forEach(
        (position, same) -> {
          Map<MapFeature, String> contents = new HashMap<>();
          same.sort(
              Comparator.comparing(
                  feature -> contents.computeIfAbsent(feature, FeatureIds::content)));
          for (int i = 0; i < same.size(); i++) {
            same.get(i).name =
                (id.isEmpty() ? "at" : id) + "_" + position + (i == 0 ? "" : "#" + (i + 1));
          }
        });
  }

  private static String content(MapFeature feature) {
    Row row = feature.feature.attributes();
    return IntStream.range(0, row.size())
            .mapToObj(row::cell)
            .filter(cell -> !cell.isEmpty())
            .sorted()
            .collect(Collectors.joining("\n"))
        + feature.feature.geometry();
  }
}
