package dev.coppice.files.table;

import dev.coppice.network.Internal;
import org.jspecify.annotations.Nullable;

/**
 * A problem with the input, for a caller that can leave a row out and read again.
 *
 * @param place the row that is to blame, or else the header, the source or the flag
 * @param message null if it was not built, as there were many of its kind
 * @param isQuestion whether only a person can settle it
 */
@Internal
public record RowProblem(Place place, @Nullable String message, boolean isQuestion) {}
