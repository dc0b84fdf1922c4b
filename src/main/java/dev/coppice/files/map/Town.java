package dev.coppice.files.map;

import dev.coppice.files.columns.ParsedRow;
import java.util.List;

/**
 * A map as nodes and links.
 *
 * @param nodes the id and position of every node and, for a building, its profit, cost, pin and
 *     label
 * @param links in the order in which {@link NetworkMap#withTree} numbers them
 * @param leftOut the streets and buildings that no plant reaches
 */
public record Town(
    List<ParsedRow> nodes,
    List<ParsedRow> links,
    List<String> plants,
    List<ParsedRow> leftOut,
    int filteredRows,
    NetworkMap map) {}
