// Usage: node subscribe.js NETWORK [LAST_VERSION]
// Keeps one network's plan current, and prints a line for each version.
import { randomUUID } from 'node:crypto';
import { AvroDeserializer, SerdeType } from '@confluentinc/schemaregistry';
import { kafka, prefix, registry } from './connect.js';

const networkId = process.argv[2] ?? 'north';
const lastVersion = Number(process.argv[3] ?? Infinity);
const topic = `${prefix}.recommendations`;

const deserializer = new AvroDeserializer(registry, SerdeType.VALUE, {});
const consumer = kafka.consumer({
  // The plan lives in memory, so each run needs the history from its start.
  groupId: `example-${randomUUID()}`,
  readUncommitted: false,
  allowAutoTopicCreation: false,
  maxWaitTimeInMs: 200,
});
const plan = new Set();

await consumer.connect();
await consumer.subscribe({ topic, fromBeginning: true });
await consumer.run({
  autoCommit: false,
  eachMessage: async ({ message }) => {
    if (message.key?.toString() !== networkId) return;
    const update = await deserializer.deserialize(topic, message.value);
    update.removed.forEach((id) => plan.delete(id));
    update.added.forEach((id) => plan.add(id));
    // A long change comes in several records; the plan is whole after the last.
    if (update.part < update.parts) return;
    console.log(`v${update.version}: ${plan.size} nodes, profit ${update.profit}, cost ${update.cost}`);
    if (update.version >= lastVersion) consumer.disconnect();
  },
});
