"""The defaults find a default `coppice run --embedded`."""

import os

from confluent_kafka.avro import CachedSchemaRegistryClient
from confluent_kafka.avro.serializer.message_serializer import MessageSerializer

PREFIX = os.environ.get("COPPICE_TOPIC_PREFIX", "coppice")
BROKERS = os.environ.get("COPPICE_BOOTSTRAP_SERVERS", "127.0.0.1:9092")
REGISTRY = os.environ.get("COPPICE_SCHEMA_REGISTRY_URL", "http://127.0.0.1:8081")

# Values only. AvroProducer and AvroConsumer would treat the plain keys as Avro too.
serializer = MessageSerializer(CachedSchemaRegistryClient({"url": REGISTRY}))
