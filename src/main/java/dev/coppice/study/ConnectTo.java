package dev.coppice.study;

/** Where the link from a street to a building ends. A building that is a point has only that. */
public enum ConnectTo {
  /** The middle of its outline. */
  CENTROID,
  /** The nearest point of its outline. */
  WALL
}
