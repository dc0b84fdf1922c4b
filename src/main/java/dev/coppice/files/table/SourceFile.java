package dev.coppice.files.table;

/** A file that was read, with the size and SHA-256 of its bytes before any unpacking. */
public record SourceFile(String name, long bytes, String sha256) {}
