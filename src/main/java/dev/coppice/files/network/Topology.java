package dev.coppice.files.network;

/** Turns the rows that describe links into nodes with parents and costs. */
interface Topology {
  void add(ParsedRow entry);

  /** Gives each node its parent, once all rows are in. Whatever it reports, it leaves no cycle. */
  void connect();
}
