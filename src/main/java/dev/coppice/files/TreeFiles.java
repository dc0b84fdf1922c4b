package dev.coppice.files;

import dev.coppice.network.*;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.*;
import java.util.function.Consumer;
import org.apache.commons.csv.*;

/** Reads tree files. */
@Internal
public final class TreeFiles {
  private TreeFiles() {}

  /** Gives the nodes, parents before children. */
  public static List<Node> read(List<Path> files, ReadOptions options, Consumer<String> notes) {
    Map<String, List<Node>> children = new HashMap<>();
    CSVFormat format = CSVFormat.DEFAULT.builder().setHeader().get();
    for (Path file : files) {
      try (CSVParser parser = format.parse(Files.newBufferedReader(file))) {
        for (CSVRecord row : parser) {
          String parent = cell(row, "parent");
          children
              .computeIfAbsent(parent, key -> new ArrayList<>())
              .add(
                  new Node(
                      cell(row, "id"),
                      parent.isEmpty() ? null : parent,
                      Amounts.parse(cell(row, "profit")),
                      Amounts.parse(cell(row, "cost")),
                      cell(row, "pin").isEmpty() ? Pin.NONE : Pin.valueOf(cell(row, "pin")),
                      cell(row, "label").isEmpty() ? null : cell(row, "label"),
                      cell(row, "x").isEmpty() ? null : Double.valueOf(cell(row, "x")),
                      cell(row, "y").isEmpty() ? null : Double.valueOf(cell(row, "y"))));
        }
      } catch (IOException | Refusal e) {
        throw new FileProblems(Text.printable(file + ": " + e.getMessage()));
      }
    }
    List<Node> nodes = new ArrayList<>(children.getOrDefault("", List.of()));
    for (int i = 0; i < nodes.size(); i++) {
      nodes.addAll(children.getOrDefault(nodes.get(i).id(), List.of()));
    }
    return nodes;
  }

  private static String cell(CSVRecord row, String name) {
    return row.isSet(name) ? Cells.unescape(row.get(name)) : "";
  }
}
