package dev.coppice.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.Deployment;
import dev.coppice.config.Setting;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.model.Limits;
import dev.coppice.wire.kafka.Cluster;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.processor.api.Record;

/** Loads whichever topology reads a deployment's events, and times it from outside. */
record Driver(Deployment target, Workload workload) {
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  Driver imported() {
    target.client().send(workload.imports());
    awaitCommitted(target, ends(target));
    return this;
  }

  double throughput(int events) {
    return throughput(target, events, this::next);
  }

  /**
   * Events a second. They are written in one transaction, so the topology sees them all at once and
   * the producer takes no share of the machine while the clock runs.
   */
  static double throughput(Deployment target, int events, Supplier<Record<byte[], byte[]>> source) {
    try (Producer<byte[], byte[]> producer =
        producer(
            target,
            Map.of(
                "transactional.id",
                "bench",
                "transaction.timeout.ms",
                "600000",
                "batch.size",
                "262144"))) {
      producer.initTransactions();
      producer.beginTransaction();
      IntStream.range(0, events).forEach(i -> send(target, producer, source.get()));
      producer.flush();
      Map<TopicPartition, Long> ends = ends(target);
      long start = System.nanoTime();
      producer.commitTransaction();
      awaitCommitted(target, ends);
      return events / ((System.nanoTime() - start) / 1e9);
    }
  }

  /**
   * Microseconds from the moment each event is due to its committed output, at 1,000 a second on
   * one partition.
   */
  Histogram latency(int events) {
    Histogram micros = new Histogram(3);
    TopicPartition out = new TopicPartition(target.cluster.topics().recommendations(), 0);
    try (Producer<byte[], byte[]> producer = producer(target, Map.of());
        Consumer<byte[], byte[]> consumer = target.cluster.newConsumer()) {
      consumer.assign(List.of(out));
      consumer.seek(out, target.cluster.end(out));
      producer.partitionsFor(target.cluster.topics().events());
      consumer.poll(Duration.ofMillis(200));
      long start = System.nanoTime();
      CompletableFuture<Void> sending =
          CompletableFuture.runAsync(
              () ->
                  IntStream.range(0, events)
                      .forEach(
                          i -> {
                            LockSupport.parkNanos(
                                start + TimeUnit.MILLISECONDS.toNanos(i) - System.nanoTime());
                            send(target, producer, next());
                          }));
      while (micros.getTotalCount() < events) {
        checkPatience(start);
        consumer
            .poll(Duration.ofMillis(100))
            .forEach(
                record ->
                    micros.recordValue(
                        Math.max(
                            0,
                            (System.nanoTime() - start) / 1000 - 1000 * micros.getTotalCount())));
      }
      sending.join();
    }
    return micros;
  }

  private Record<byte[], byte[]> next() {
    NetworkEvent event = workload.next();
    return new Record<>(event.networkId().getBytes(UTF_8), target.encode(event), 0);
  }

  @SuppressWarnings(
      "FutureReturnValueIgnored") // A lost event shows as a failed commit or a time-out.
  private static void send(
      Deployment target, Producer<byte[], byte[]> producer, Record<byte[], byte[]> event) {
    producer.send(
        new ProducerRecord<>(
            target.cluster.topics().events(), null, event.key(), event.value(), event.headers()));
  }

  private static Producer<byte[], byte[]> producer(Deployment target, Map<String, String> more) {
    Map<String, Object> config = new HashMap<>(more);
    config.put("client.id", "driver");
    config.put("max.request.size", 2 * Limits.RECORD_BYTES);
    config.put("bootstrap.servers", target.settings.get(Setting.BOOTSTRAP_SERVERS));
    return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
  }

  private static Map<TopicPartition, Long> ends(Deployment target) {
    String events = target.cluster.topics().events();
    return IntStream.range(0, target.cluster.partitions(events).orElseThrow())
        .mapToObj(p -> new TopicPartition(events, p))
        .collect(Collectors.toMap(Function.identity(), target.cluster::end));
  }

  private static void awaitCommitted(Deployment target, Map<TopicPartition, Long> ends) {
    Cluster cluster = target.cluster;
    for (long start = System.nanoTime(); ; LockSupport.parkNanos(20_000_000)) {
      checkPatience(start);
      Map<TopicPartition, OffsetAndMetadata> done =
          cluster.await(
              cluster
                  .admin()
                  .listConsumerGroupOffsets(cluster.topics().prefix())
                  .partitionsToOffsetAndMetadata());
      if (ends.entrySet().stream()
          .allMatch(
              end ->
                  (done.get(end.getKey()) == null ? 0 : done.get(end.getKey()).offset())
                      >= end.getValue())) {
        return;
      }
    }
  }

  private static void checkPatience(long start) {
    if (System.nanoTime() - start > PATIENCE.toNanos()) {
      throw new IllegalStateException("the topology did not finish; see target/test.log");
    }
  }
}
