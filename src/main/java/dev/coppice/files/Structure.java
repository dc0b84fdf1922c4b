package dev.coppice.files;

/** Turns the rows that describe links into drafts with parents and costs. */
interface Structure {
  void add(Entry entry);

  /** Gives each draft its parent, once all rows are in. Whatever it reports, it leaves no cycle. */
  void connect();
}
