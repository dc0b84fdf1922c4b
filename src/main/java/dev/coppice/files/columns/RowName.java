package dev.coppice.files.columns;

import dev.coppice.network.model.Text;

/** The node or link that a message is about. It is quoted only if the message is shown. */
public record RowName(String id, String otherEnd) {
  public static RowName node(String id) {
    return new RowName(id, "");
  }

  @Override
  public String toString() {
    return Text.quote(id) + (otherEnd.isEmpty() ? "" : " - " + Text.quote(otherEnd));
  }
}
