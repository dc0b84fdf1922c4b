package dev.coppice.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.config.SetupException;
import dev.coppice.json.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;

/** The embedded registry's schemas, in one JSON file that is on disk before an id is given out. */
final class SchemaStore {
  private static final int FORMAT = 1;

  /** One version of one subject, as the REST API shows it. A schema has one id in all subjects. */
  record Entry(String subject, int version, int id, String guid, String schema) {}

  private record Content(int format, List<Entry> entries) {}

  private final Path file;
  private volatile List<Entry> entries = List.of();

  SchemaStore(Path file) {
    this.file = file;
    if (Files.exists(file)) {
      try {
        SetupException.checkFormat(
            "The file " + file, Json.MAPPER.readTree(file.toFile()).path("format").asInt(), FORMAT);
        entries = Json.MAPPER.readValue(file.toFile(), Content.class).entries();
      } catch (IOException e) {
        throw new SetupException(
            "Cannot read the schemas in "
                + file
                + ". Restore the file from a backup: the topics cannot be decoded without it.",
            e);
      }
    }
  }

  /** In the order of registration. */
  List<Entry> all(Predicate<Entry> test) {
    return entries.stream().filter(test).toList();
  }

  Optional<Entry> first(Predicate<Entry> test) {
    return entries.stream().filter(test).findFirst();
  }

  synchronized Entry register(String subject, String schema) {
    return first(e -> e.subject().equals(subject) && e.schema().equals(schema))
        .orElseGet(() -> add(subject, schema));
  }

  private Entry add(String subject, String schema) {
    int id =
        first(e -> e.schema().equals(schema))
            .map(Entry::id)
            .orElse(entries.stream().mapToInt(Entry::id).max().orElse(0) + 1);
    Entry entry =
        new Entry(
            subject,
            all(e -> e.subject().equals(subject)).size() + 1,
            id,
            UUID.nameUUIDFromBytes(schema.getBytes(UTF_8)).toString(),
            schema);
    List<Entry> next = new ArrayList<>(entries);
    next.add(entry);
    try {
      DataFolder.replace(file, Json.MAPPER.writeValueAsString(new Content(FORMAT, next)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    entries = next;
    return entry;
  }
}
