package dev.coppice.bench;

import static dev.coppice.network.Change.upsert;
import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.Deployment;
import dev.coppice.Launched;
import dev.coppice.cli.Cli;
import dev.coppice.config.StopSignal;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.Node;
import dev.coppice.solver.Sample;
import dev.coppice.solver.Shape;
import dev.coppice.web.Site;
import dev.coppice.wire.kafka.Cluster;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Utils;

/**
 * Whole questions against a short and a long history while events keep coming, and what snapshots
 * store.
 */
final class HistoryReport {
  private static final int NODES = 1000;
  private static final int SHORT = 20_000;
  private static final int LONG = 2_000_000;
  private static final int NEW_EVENTS = 10_000;
  private static final int ROUNDS = 7;

  /** The load during a question: this many events each twentieth of a second. */
  private static final int STEADY_EVENTS = 200;

  private static final Duration LONGEST_LOAD = Duration.ofMinutes(2);

  /** One history, and the moments that questions ask about. */
  private record History(
      Deployment deployment, int events, String middleTime, Path checkpoint, AtomicLong sent) {}

  private interface Question {
    void ask(History history) throws Exception;
  }

  private final Path folder;

  private HistoryReport(Path folder) {
    this.folder = folder;
  }

  static void run() throws Exception {
    Path folder = Files.createTempDirectory("coppice-bench");
    // Whole plans in two million recommendations would fill 10 GB.
    try (Deployment young = new Deployment(1, Map.of("whole.plan.nodes", "0")).start();
        Deployment old = new Deployment(1, Map.of("whole.plan.nodes", "0")).start()) {
      HistoryReport report = new HistoryReport(folder);
      report.print(report.write(young, SHORT), report.write(old, LONG));
    } finally {
      Utils.delete(folder.toFile());
    }
  }

  private void print(History young, History old) throws Exception {
    Files.writeString(folder.resolve("event.json"), "{}");
    Map<String, Question> questions = new LinkedHashMap<>();
    String resume = "audit --checkpoint CHECKPOINT --resume";
    questions.put(resume, history -> command(history, resume));
    for (String command :
        List.of(
            "solve --network busy",
            "solve --network quiet",
            "phases --network busy",
            "explain --network busy --node " + Sample.id(7),
            "what-if --network busy --event event.json",
            "replay --network busy --to-version MIDDLE",
            "replay --network busy --to-time TIME",
            "replay --network quiet --to-version 3")) {
      questions.put(command, history -> command(history, command));
    }
    questions.put(
        "a new Subscription", history -> history.deployment().client().subscribe("busy").close());
    for (String path :
        List.of(
            "api/networks",
            "api/view/scene?network=busy",
            "api/plan?network=quiet",
            "api/plan?network=busy&version=MIDDLE")) {
      questions.put("the first /" + path, history -> request(history, path));
    }
    Table table =
        new Table(
            "Questions after " + SHORT + " and " + LONG + " events",
            "Question",
            "Short (s)",
            "Long (s)",
            "Long against short");
    for (Map.Entry<String, Question> question : questions.entrySet()) {
      double[][] seconds = new double[2][ROUNDS];
      for (int turn = 0; turn < 2 * ROUNDS; turn++) {
        // A load would add to what a resumed audit has to check, so that one is asked first, and
        // with none.
        seconds[turn % 2][turn / 2] =
            time(
                question.getValue(),
                turn % 2 == 0 ? young : old,
                question.getKey().equals(resume) ? 0 : STEADY_EVENTS);
      }
      double brief = Table.median(Arrays.stream(seconds[0]));
      double lengthy = Table.median(Arrays.stream(seconds[1]));
      table.row(question.getKey(), brief, lengthy, lengthy / brief);
    }
    Table stored = new Table("Bytes stored for each event of the long history", "Topic", "Bytes");
    Cluster cluster = old.deployment().cluster;
    Map<String, Long> sizes = new TreeMap<>();
    cluster
        .await(cluster.admin().describeLogDirs(List.of(1)).allDescriptions())
        .get(1)
        .values()
        .forEach(
            dir ->
                dir.replicaInfos()
                    .forEach((log, replica) -> sizes.put(log.topic(), replica.size())));
    String prefix = cluster.topics().prefix();
    sizes.forEach(
        (topic, bytes) -> {
          if (topic.startsWith(prefix + ".") || topic.startsWith(prefix + "-")) {
            stored.row(topic.substring(prefix.length() + 1), (double) bytes / old.sent().get());
          }
        });
  }

  /**
   * The quiet network has ten events, spread over the busy one's. The last events come after a
   * checkpoint.
   */
  private History write(Deployment deployment, int events) throws Exception {
    List<Change> tree = Shape.RANDOM.sample(NODES, 1).nodes().stream().map(Node::toChange).toList();
    SplittableRandom random = new SplittableRandom(1);
    Path checkpoint = folder.resolve("checkpoint-" + events);
    String middle = "";

    deployment
        .client()
        .send(List.of(NetworkEvent.of("busy", tree), NetworkEvent.of("quiet", tree)));
    for (int tenth = 0; tenth < 10; tenth++) {
      edit(deployment, (events - NEW_EVENTS) / 10, random);
      Recommendation quiet =
          deployment.accept(NetworkEvent.of("quiet", upsert(Sample.id(tenth + 1)).withProfit("1")));
      middle = tenth == 4 ? Instant.ofEpochMilli(quiet.timestamp()).toString() : middle;
    }
    Files.writeString(checkpoint, deployment.cli("", "audit").succeeded().out());
    edit(deployment, NEW_EVENTS, random);
    deployment.accept(NetworkEvent.of("busy"));
    return new History(deployment, events, middle, checkpoint, new AtomicLong(events));
  }

  /**
   * Seconds for one question. Its history takes 4,000 events a second from before it starts until
   * it ends.
   */
  private static double time(Question question, History history, int load) throws Exception {
    StopSignal asked = new StopSignal();
    CompletableFuture<Void> sending =
        CompletableFuture.runAsync(
            () -> {
              SplittableRandom random = new SplittableRandom(history.sent().get());
              long begun = System.nanoTime();
              for (long due = 0;
                  due < LONGEST_LOAD.toMillis()
                      && asked.pause(Math.max(0, due - (System.nanoTime() - begun) / 1_000_000));
                  due += 50) {
                edit(history.deployment(), load, random);
                history.sent().addAndGet(load);
              }
            });
    try {
      Thread.sleep(200);
      long start = System.nanoTime();
      question.ask(history);
      return (System.nanoTime() - start) / 1e9;
    } finally {
      asked.stop();
      sending.join();
    }
  }

  private static void edit(Deployment deployment, int count, SplittableRandom random) {
    deployment
        .client()
        .send(
            () ->
                IntStream.range(0, count)
                    .mapToObj(
                        i ->
                            NetworkEvent.of(
                                "busy",
                                upsert(Sample.id(random.nextInt(1, NODES)))
                                    .withProfit("" + random.nextInt(1000))))
                    .iterator());
  }

  private void command(History history, String command) throws Exception {
    List<String> words = new ArrayList<>(List.of(Launched.JAVA, "-jar", Launched.JAR.toString()));
    words.addAll(List.of(filled(command, history).split(" ", -1)));
    try (Launched process =
        new Launched(folder, Cli.environment(history.deployment().settings), words)) {
      assertThat(process.awaitExit()).as(process.output()).isZero();
    }
  }

  private static void request(History history, String path) throws Exception {
    try (Site site = new Site(history.deployment())) {
      site.json(filled(path, history));
    }
  }

  private static String filled(String text, History history) {
    return text.replace("MIDDLE", "" + history.events() / 2)
        .replace("TIME", history.middleTime())
        .replace("CHECKPOINT", history.checkpoint().toString());
  }
}
