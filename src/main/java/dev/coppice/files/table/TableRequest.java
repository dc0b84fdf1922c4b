package dev.coppice.files.table;

import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Which table of a file is wanted.
 *
 * @param sheets the sheets or layers that the user named with {@code sheetFlag}, if any
 * @param isOtherKind tells the header of a sheet that the finder accepts but is not meant
 */
public record TableRequest(
    Supplier<HeaderFinder> finder,
    List<String> sheets,
    String sheetFlag,
    Predicate<Row> isOtherKind,
    Dialect dialect) {}
