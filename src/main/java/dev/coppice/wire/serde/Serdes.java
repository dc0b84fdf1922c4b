package dev.coppice.wire.serde;

import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import dev.coppice.config.Topics;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Rejection;
import dev.coppice.network.model.PlanEntry;
import dev.coppice.wire.avro.Codec;
import dev.coppice.wire.avro.EventCodec;
import dev.coppice.wire.avro.PlanEntryCodec;
import dev.coppice.wire.avro.RecommendationCodec;
import dev.coppice.wire.avro.RejectionCodec;
import dev.coppice.wire.registry.RegistryClient;
import java.util.List;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.common.serialization.Serde;

/** The serde of each public topic. Making them calls no registry. */
public record Serdes(
    TopicSerde<NetworkEvent> events,
    TopicSerde<Recommendation> recommendations,
    TopicSerde<PlanEntry> plans,
    TopicSerde<Rejection> rejections) {

  private interface Factory {
    <T> TopicSerde<T> create(Codec<T> codec, String topic);
  }

  public static Serdes of(Settings settings) {
    Factory factory =
        settings.has(Setting.SERDE_CLASS)
            ? plugged(PluggedSerde.load(settings))
            : own(new RegistryClient(settings));
    Topics topics = settings.topics();
    return new Serdes(
        new EventSerde(factory.create(EventCodec.INSTANCE, topics.events())),
        factory.create(RecommendationCodec.INSTANCE, topics.recommendations()),
        factory.create(PlanEntryCodec.INSTANCE, topics.plans()),
        factory.create(RejectionCodec.INSTANCE, topics.rejections()));
  }

  /** Registers all four schemas, or looks them up. */
  public void prepare() {
    List.of(events, recommendations, plans, rejections).forEach(TopicSerde::prepare);
  }

  private static Factory own(RegistryClient registry) {
    return new Factory() {
      @Override
      public <T> TopicSerde<T> create(Codec<T> codec, String topic) {
        return new RegistrySerde<>(codec, topic, registry);
      }
    };
  }

  private static Factory plugged(Serde<GenericRecord> serde) {
    return new Factory() {
      @Override
      public <T> TopicSerde<T> create(Codec<T> codec, String topic) {
        return new PluggedSerde<>(codec, topic, serde);
      }
    };
  }
}
