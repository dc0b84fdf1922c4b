package dev.coppice.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.Launched;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

@Tag("slow")
class SecurityIT {
  @RegisterExtension final Rig rig = new Rig();

  private Map<String, String> client;

  @Test
  void theServiceAndEveryCommandLogInAndNoSecretIsPrintedEvenAtDebug() throws Exception {
    Vault vault = new Vault(rig);
    Worker worker =
        rig.plainWorker("only")
            .with("log.level", "DEBUG")
            .with("http.token", "token-s3cret-0123456789abcdef");
    vault.credentials("service").forEach(worker::with);
    // Kafka's clients hide the passwords they know by name, and this one has a prefix.
    worker.with("producer.sasl.jaas.config", vault.credentials("service").get("sasl.jaas.config"));
    worker.start().awaitReady();
    client = new HashMap<>(rig.cluster().settings().asMap());
    client.putAll(vault.credentials("client"));
    client.put("log.level", "DEBUG");
    Files.writeString(
        rig.folder().resolve("tree.csv"), "id,parent,profit,cost\nhub,,0,10\nmill,hub,30,1\n");
    Files.writeString(
        rig.folder().resolve("event.json"),
        "{\"networkId\":\"north\",\"changes\":[{\"op\":\"UPSERT\",\"nodeId\":\"mill\",\"profit\":40}]}");

    assertEnds(launch("import tree.csv --network north --format json"), 0, "\"planSize\":2");
    Map<Launched, String> commands = new LinkedHashMap<>();
    commands.put(launch("send event.json"), "Sent 1 event");
    commands.put(launch("watch --from-beginning --max 2 --format json"), "\"version\":2");
    commands.put(
        launch("replay --network north --to-version 1 --format json"), "\"profit\":\"30\"");
    commands.put(launch("audit"), "Audit passed for 1 network");
    commands.put(launch("solve --network north"), "mill");
    commands.put(launch("phases --network north --format json"), "mill");
    commands.put(launch("explain --network north --node mill"), "mill");
    commands.put(launch("what-if --network north --event event.json"), "Then:");
    for (Map.Entry<Launched, String> command : commands.entrySet()) {
      assertEnds(command.getKey(), 0, command.getValue());
    }

    String jaas = client.get("sasl.jaas.config");
    Launched wrongKafka =
        launch("audit", Map.of("sasl.jaas.config", jaas.replace("kafka-s3", "wrong-s3")));
    Launched malformed =
        launch(
            "audit",
            Map.of(
                "sasl.jaas.config",
                jaas.replace("password=", "").replace("\"kafka-s3cret\"", "s3cret")));
    Launched wrongRegistry =
        launch(
            "send event.json",
            Map.of(
                "basic.auth.credentials.source",
                "URL",
                "schema.registry.url",
                rig.registry().replace("//", "//coppice:wrong-s3cret@")));
    assertEnds(launch("migrate --to-prefix coppice"), 1, "already has events");
    assertEnds(wrongKafka, 3, "Check the credentials");
    assertEnds(malformed, 1, "sasl.jaas.config is missing or malformed");
    assertEnds(wrongRegistry, 3, "HTTP 401");

    assertThat(Verdict.audit(rig.cluster(), 2)).containsEntry("recommendations", 2L);
    worker.close();
    assertSilent(worker.process().output());
    assertThat(worker.process().output().contains(" DEBUG ")).isTrue();
  }

  private Launched launch(String command) throws IOException {
    return launch(command, Map.of());
  }

  private Launched launch(String command, Map<String, String> changed) throws IOException {
    Map<String, String> settings = new HashMap<>(client);
    settings.putAll(changed);
    return rig.own(Jvm.coppice(rig.folder(), Jvm.SMALL, settings, command.split(" ", -1)));
  }

  private static void assertEnds(Launched command, int status, String text) throws Exception {
    assertThat(command.awaitExit()).as(command.output()).isEqualTo(status);
    assertThat(command.output()).contains(text);
    assertSilent(command.output());
  }

  private static void assertSilent(String output) {
    assertThat(output.lines().filter(line -> Vault.SECRETS.stream().anyMatch(line::contains)))
        .isEmpty();
  }
}
