// The defaults find a default `coppice run --embedded`.
import { SchemaRegistryClient } from '@confluentinc/schemaregistry';
import { Kafka, logLevel } from 'kafkajs';

const env = process.env;
env.KAFKAJS_NO_PARTITIONER_WARNING = '1';

export const prefix = env.COPPICE_TOPIC_PREFIX ?? 'coppice';
export const kafka = new Kafka({
  brokers: (env.COPPICE_BOOTSTRAP_SERVERS ?? '127.0.0.1:9092').split(','),
  logLevel: logLevel.ERROR,
});
export const registry = new SchemaRegistryClient({
  baseURLs: [env.COPPICE_SCHEMA_REGISTRY_URL ?? 'http://127.0.0.1:8081'],
});
