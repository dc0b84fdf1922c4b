package dev.coppice.files.compact;

import dev.coppice.files.table.Place;
import java.util.ArrayList;
import java.util.List;

/** A place for every index that was set, as the number of its source and its line. */
public final class PlaceArray {
  private final LongArray packed = new LongArray();

  /** The first place seen in each source. */
  private final List<Place> sources = new ArrayList<>();

  private int lastSource;

  public Place get(int index) {
    long value = packed.get(index);
    Place source = sources.get((int) (value >>> Integer.SIZE));
    return new Place(source.source(), (int) value, source.isFeature());
  }

  public void set(int index, Place place) {
    if (sources.isEmpty() || !isSameSource(sources.get(lastSource), place)) {
      lastSource = numberOf(place);
    }
    packed.set(index, (long) lastSource << Integer.SIZE | place.line());
  }

  private int numberOf(Place place) {
    for (int i = 0; i < sources.size(); i++) {
      if (isSameSource(sources.get(i), place)) {
        return i;
      }
    }
    sources.add(place);
    return sources.size() - 1;
  }

  private static boolean isSameSource(Place a, Place b) {
    return a.isFeature() == b.isFeature() && a.source().equals(b.source());
  }
}
