package dev.coppice.files;

import dev.coppice.network.Text;

/** The node or link that a message is about. It is quoted only if the message is shown. */
record Subject(String id, String otherEnd) {
  static Subject node(String id) {
    return new Subject(id, "");
  }

  @Override
  public String toString() {
    return Text.quote(id) + (otherEnd.isEmpty() ? "" : " - " + Text.quote(otherEnd));
  }
}
