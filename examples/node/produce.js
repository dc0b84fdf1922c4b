// Usage: node produce.js NETWORK
// Builds a small network, then signs a customer.
import { AvroSerializer, SerdeType } from '@confluentinc/schemaregistry';
import { kafka, prefix, registry } from './connect.js';

const networkId = process.argv[2] ?? 'north';
const topic = `${prefix}.events`;

// Amounts are strings, so that no digit passes through a float.
const events = [
  {
    networkId,
    eventId: 'survey',
    replace: true,
    changes: [
      { op: 'UPSERT', nodeId: 'exchange', cost: '5000' },
      { op: 'UPSERT', nodeId: 'high-street', parentId: 'exchange', profit: '2400', cost: '1000' },
      { op: 'UPSERT', nodeId: 'mill-lane', parentId: 'exchange', profit: '100', cost: '310.5' },
    ],
  },
  {
    networkId,
    eventId: 'customer-signs',
    changes: [{ op: 'UPSERT', nodeId: 'mill-lane', profit: '900' }],
  },
];

// The service has registered the schema.
const serializer = new AvroSerializer(registry, SerdeType.VALUE, { useLatestVersion: true });
const producer = kafka.producer({ allowAutoTopicCreation: false });
await producer.connect();
for (const event of events) {
  const value = await serializer.serialize(topic, event);
  await producer.send({ topic, messages: [{ key: networkId, value }] });
}
await producer.disconnect();
console.log(`sent ${events.length} events`);
