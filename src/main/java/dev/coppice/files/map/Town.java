package dev.coppice.files.map;

import dev.coppice.files.columns.ParsedRow;
import dev.coppice.files.table.Table;
import java.util.BitSet;
import java.util.List;

/**
 * A map as nodes and links.
 *
 * @param nodes the id and position of every node and, for a building, its profit, cost, pin and
 *     label
 * @param links in the order in which the map numbers them
 * @param linksToBuildings the links that a route may only follow from the street
 * @param plants their ids
 * @param buildings their ids
 * @param leftOut the streets and buildings that no plant reaches
 * @param tables the attributes of the streets and buildings
 */
public record Town(
    List<ParsedRow> nodes,
    List<ParsedRow> links,
    BitSet linksToBuildings,
    List<String> plants,
    List<String> buildings,
    List<ParsedRow> leftOut,
    int filteredRows,
    List<Table> tables,
    NetworkMap map) {}
