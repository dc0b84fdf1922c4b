package dev.coppice.files.columns;

import dev.coppice.files.table.Place;
import dev.coppice.network.Pin;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * What one row says, with its amounts scaled but not yet rounded.
 *
 * @param id the node, or one end of a link
 * @param other the parent or the link's other end; empty if there is none
 * @param cost of the link, or in a node table of connecting the node
 */
public record ParsedRow(
    Place place,
    String id,
    String other,
    BigDecimal profit,
    @Nullable BigDecimal cost,
    Pin pin,
    @Nullable String label,
    @Nullable Double x,
    @Nullable Double y) {}
