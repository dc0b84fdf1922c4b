package dev.coppice.files.compact;

import static dev.coppice.files.compact.LongArray.PAGE;
import static dev.coppice.files.compact.LongArray.PAGE_BITS;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A {@link LongArray} of references, for values that most rows lack. */
public final class ObjectArray<T> {
  private @Nullable Object[][] pages = new Object[0][];

  @SuppressWarnings("unchecked") // Only set() stores.
  public @Nullable T get(int index) {
    int page = index >>> PAGE_BITS;
    return page < pages.length && pages[page] != null ? (T) pages[page][index & (PAGE - 1)] : null;
  }

  public void set(int index, @Nullable T value) {
    int page = index >>> PAGE_BITS;
    if (page >= pages.length || pages[page] == null) {
      if (value == null) {
        return;
      }
      pages = page < pages.length ? pages : Arrays.copyOf(pages, 2 * page + 1);
      pages[page] = new Object[PAGE];
    }
    pages[page][index & (PAGE - 1)] = value;
  }
}
