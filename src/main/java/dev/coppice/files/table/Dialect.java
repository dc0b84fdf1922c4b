package dev.coppice.files.table;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** How the files were saved. Whatever is null is inferred. */
public record Dialect(
    @Nullable Charset encoding, @Nullable Character delimiter, @Nullable Character decimalMark) {}
