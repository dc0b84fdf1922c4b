package dev.coppice.files.compact;

import java.util.Arrays;

/**
 * A long for every index from 0, which is 0 until it is set. It is kept in pages, so growing copies
 * nothing, and a stretch of zeros takes no memory.
 */
public final class LongArray {
  static final int PAGE_BITS = 12;
  static final int PAGE = 1 << PAGE_BITS;

  private long[][] pages = new long[0][];

  public long get(int index) {
    int page = index >>> PAGE_BITS;
    return page < pages.length && pages[page] != null ? pages[page][index & (PAGE - 1)] : 0;
  }

  public void set(int index, long value) {
    int page = index >>> PAGE_BITS;
    if (page >= pages.length || pages[page] == null) {
      if (value == 0) {
        return;
      }
      addPage(page);
    }
    pages[page][index & (PAGE - 1)] = value;
  }

  private void addPage(int page) {
    if (page >= pages.length) {
      pages = Arrays.copyOf(pages, 2 * page + 1);
    }
    pages[page] = new long[PAGE];
  }
}
