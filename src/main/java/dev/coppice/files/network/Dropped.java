package dev.coppice.files.network;

import java.math.BigDecimal;

/**
 * What the files held and the tree does not.
 *
 * @param filteredRows left out by a condition
 * @param islandNodes left out because the root cannot reach them
 * @param unusedLinks that would have closed a loop
 */
public record Dropped(
    int filteredRows, int islandNodes, BigDecimal islandProfit, int unusedLinks) {}
