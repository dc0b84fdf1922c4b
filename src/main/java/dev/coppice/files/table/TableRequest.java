package dev.coppice.files.table;

import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Which table of a file is wanted.
 *
 * @param sheets the sheets that the user named, if any
 * @param isOtherKind tells the header of a sheet that the finder accepts but is not meant
 */
public record TableRequest(
    Supplier<HeaderFinder> finder,
    WantedNames sheets,
    Predicate<Row> isOtherKind,
    Dialect dialect) {}
