package dev.coppice.cli.service;

import dev.coppice.config.Daemons;
import dev.coppice.json.Json;
import dev.coppice.wire.avro.EventCodec;
import io.javalin.Javalin;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.streams.StreamsConfig;
import org.rocksdb.RocksDB;
import org.slf4j.LoggerFactory;

/** Loads the service's slowest libraries on another thread, while the embedded broker starts. */
final class Preloading {
  private Preloading() {}

  /**
   * It never fails: whatever cannot be loaded fails again where it is needed, and is reported
   * there.
   */
  static CompletableFuture<Void> start() {
    return CompletableFuture.runAsync(
            Preloading::load, work -> Daemons.thread("coppice-preload", work).start())
        .exceptionally(
            failure -> {
              LoggerFactory.getLogger(Preloading.class).debug("Preloading stopped.", failure);
              return null;
            });
  }

  private static void load() {
    RocksDB.loadLibrary();
    EventCodec.INSTANCE.schema(1);
    Json.line(Map.of());
    StreamsConfig.configDef();
    Javalin.create();
  }
}
