package dev.coppice.faults;

import static dev.coppice.faults.Rig.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.Launched;
import dev.coppice.embedded.Broker;
import dev.coppice.embedded.Loopback;
import dev.coppice.wire.kafka.Cluster;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;

/**
 * A broker that demands SASL over TLS and grants just the rights that docs/operations.md lists, and
 * a registry that demands a password over TLS.
 */
final class Vault {
  private static final String STORE_SECRET = "store-s3cret";
  private static final String KAFKA_SECRET = "kafka-s3cret";
  private static final String REGISTRY_USER = "coppice:registry-s3cret";
  private static final String REGISTRY_HEADER =
      Base64.getEncoder().encodeToString(REGISTRY_USER.getBytes(UTF_8));
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required";

  /** Text that shows a leak. Each password, right or wrong, has the first. */
  static final List<String> SECRETS = List.of("s3cret", REGISTRY_HEADER);

  private final Path store;

  /** Starts both, and connects the rig as the administrator. */
  Vault(Rig rig) throws Exception {
    store = rig.folder().resolve("keys.p12");
    makeCertificate(rig.folder());
    int port = Loopback.freePort();
    rig.own(new Broker(rig.folder().resolve("kafka"), port, brokerConfig(port)));
    FlakyRegistry registry =
        rig.own(new FlakyRegistry(rig.startRegistry(), tls(), "Basic " + REGISTRY_HEADER));
    rig.connect(Loopback.ADDRESS + ':' + port, registry.url(), credentials("admin"));
    grantRights(rig.cluster());
  }

  /** For the user "service", "client" or "admin". */
  Map<String, String> credentials(String user) {
    Map<String, String> settings = new HashMap<>();
    settings.put("security.protocol", "SASL_SSL");
    settings.put("sasl.mechanism", "PLAIN");
    settings.put("sasl.jaas.config", login(user) + ';');
    settings.put("basic.auth.credentials.source", "USER_INFO");
    settings.put("basic.auth.user.info", REGISTRY_USER);
    for (String prefix : List.of("", "schema.registry.")) {
      settings.put(prefix + "ssl.truststore.location", store.toString());
      settings.put(prefix + "ssl.truststore.password", STORE_SECRET);
    }
    return settings;
  }

  private static String login(String user) {
    return LOGIN + " username=\"" + user + "\" password=\"" + KAFKA_SECRET + '"';
  }

  private Map<String, String> brokerConfig(int port) {
    String listener = "SASL_SSL://" + Loopback.ADDRESS + ':' + port;
    String controller = Loopback.ADDRESS + ':' + Loopback.freePort();
    Map<String, String> config = new HashMap<>();
    config.put("listeners", listener + ",CONTROLLER://" + controller);
    config.put("advertised.listeners", listener);
    config.put("controller.quorum.voters", "1@" + controller);
    config.put("listener.security.protocol.map", "SASL_SSL:SASL_SSL,CONTROLLER:PLAINTEXT");
    config.put("inter.broker.listener.name", "SASL_SSL");
    config.put("sasl.enabled.mechanisms", "PLAIN");
    config.put("sasl.mechanism.inter.broker.protocol", "PLAIN");
    config.put(
        "listener.name.sasl_ssl.plain.sasl.jaas.config",
        Stream.of("admin", "service", "client")
            .map(user -> " user_" + user + "=\"" + KAFKA_SECRET + '"')
            .collect(Collectors.joining("", login("admin"), ";")));
    for (String kind : List.of("keystore", "truststore")) {
      config.put("ssl." + kind + ".location", store.toString());
      config.put("ssl." + kind + ".password", STORE_SECRET);
    }
    config.put("authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
    config.put("super.users", "User:admin;User:ANONYMOUS");
    return config;
  }

  private static void grantRights(Cluster cluster) {
    List<AclBinding> rights =
        Stream.of(
                allow(
                    "service",
                    ResourceType.TOPIC,
                    "coppice",
                    "CREATE",
                    "READ",
                    "WRITE",
                    "DESCRIBE_CONFIGS"),
                allow("service", ResourceType.GROUP, "coppice", "READ"),
                allow("service", ResourceType.TRANSACTIONAL_ID, "coppice", "WRITE"),
                allow("client", ResourceType.TOPIC, "coppice.", "READ"),
                allow("client", ResourceType.TOPIC, "coppice.events", "WRITE"),
                allow("client", ResourceType.GROUP, "coppice", "DESCRIBE"))
            .flatMap(Function.identity())
            .toList();
    cluster.await(cluster.admin().createAcls(rights).all());
    eventually("the rights in force")
        .until(
            () ->
                cluster.await(cluster.admin().describeAcls(AclBindingFilter.ANY).values()).size()
                    == rights.size());
  }

  private static Stream<AclBinding> allow(
      String user, ResourceType type, String prefix, String... operations) {
    return Stream.of(operations)
        .map(
            operation ->
                new AclBinding(
                    new ResourcePattern(type, prefix, PatternType.PREFIXED),
                    new AccessControlEntry(
                        "User:" + user,
                        "*",
                        AclOperation.valueOf(operation),
                        AclPermissionType.ALLOW)));
  }

  private void makeCertificate(Path folder) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(Launched.JAVA).resolveSibling("keytool").toString(), "-genkeypair"));
    command.addAll(
        List.of(
            "-keyalg",
            "EC",
            "-dname",
            "CN=localhost",
            "-ext",
            "SAN=ip:" + Loopback.ADDRESS + ",dns:localhost"));
    command.addAll(List.of("-keystore", store.toString(), "-storepass", STORE_SECRET));
    try (Launched keytool = new Launched(folder, Map.of(), command)) {
      assertThat(keytool.awaitExit()).as(keytool.output()).isZero();
    }
  }

  private SSLContext tls() throws Exception {
    KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(
        KeyStore.getInstance(store.toFile(), STORE_SECRET.toCharArray()),
        STORE_SECRET.toCharArray());
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), null, null);
    return context;
  }
}
