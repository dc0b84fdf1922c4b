package dev.coppice.files.map;

import dev.coppice.files.columns.Header;
import dev.coppice.files.geo.LocalPlane;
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
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;

/**
 * Names features by their own ids or, failing that, by where they are. Each feature is named by
 * itself, so neither the order of features nor a new one renames it, unless the new one has its id
 * or place.
 */
final class FeatureIds {
  /**
   * Attributes that hold ids, the surest first. A file's own key, which may just count its rows,
   * comes after these.
   */
  private static final List<String> COLUMNS =
      List.of(
          "id node nodeid buildingid streetid roadid plantid fullid osmid osmwayid gmlid uuid globalid objid uprn egid objectid gid ogcfid fid"
              .split(" ", -1));

  /** Leaves room for what is put around a name to make the id of a junction. */
  private static final int MOST_BYTES = Limits.ID_BYTES - 56;

  private FeatureIds() {}

  /**
   * Names the features of all layers of one use. A layer's {@code idColumn} is the user's choice,
   * or -1.
   */
  static void assign(
      List<FeatureTable> layers,
      Function<FeatureTable, Integer> idColumn,
      LayerUse use,
      LocalPlane plane,
      Diagnostics report) {
    Map<MapFeature, List<String>> candidates = new LinkedHashMap<>();
    Map<String, Integer> counts = new HashMap<>();
    for (FeatureTable layer : layers) {
      Header header = new Header(layer.layer().header());
      int named = idColumn.apply(layer);
      List<Integer> columns =
          named >= 0
              ? List.of(named)
              : COLUMNS.stream()
                  .flatMap(name -> header.where(i -> header.name(i).equals(name)).stream())
                  .toList();
      for (MapFeature feature : layer.features()) {
        List<String> ids = new ArrayList<>();
        columns.forEach(column -> ids.add(feature.feature.attributes().cell(column)));
        String key = named >= 0 ? "" : Objects.requireNonNullElse(feature.feature.key(), "");
        ids.add(
            key.matches("[0-9]*")
                ? ids.size()
                : header.where(i -> header.name(i).equals("id")).size(),
            key);
        ids.replaceAll(
            id ->
                Cells.isNull(id) || Text.utf8Length(id) < 0 || Text.utf8Length(id) > MOST_BYTES
                    ? ""
                    : id);
        // The key is counted apart from the columns, and each column apart from the others.
        for (int i = 0; i < ids.size(); i++) {
          counts.merge(i + ":" + ids.get(i), 1, Integer::sum);
        }
        candidates.put(feature, ids);
      }
    }
    Map<String, List<MapFeature>> byName = new HashMap<>();
    candidates.forEach(
        (feature, ids) -> {
          String first = ids.stream().filter(id -> !id.isEmpty()).findFirst().orElse(null);
          feature.ownId =
              IntStream.range(0, ids.size())
                  .filter(
                      i ->
                          !ids.get(i).isEmpty()
                              && Objects.equals(counts.get(i + ":" + ids.get(i)), 1))
                  .mapToObj(ids::get)
                  .findFirst()
                  .orElse(first);
          byName
              .computeIfAbsent(
                  Objects.requireNonNullElse(feature.ownId, ""), name -> new ArrayList<>(1))
              .add(feature);
        });
    byName.forEach((name, features) -> name(name, features, plane));
    List<MapFeature> twins =
        candidates.keySet().stream()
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
          same.sort(Comparator.comparing(FeatureIds::content));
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

  /**
   * To about 10 cm. The steps lie off the round numbers that coordinates are typed as, so a
   * conversion's noise moves none.
   */
  static String position(Coordinate lonLat) {
    return BigDecimal.valueOf(Math.round(lonLat.x * 1e6 + 0.0137), 6).toPlainString()
        + "_"
        + BigDecimal.valueOf(Math.round(lonLat.y * 1e6 + 0.0137), 6).toPlainString();
  }
}
