"""Usage: produce.py NETWORK. Builds a small network, then signs a customer."""

import sys
from pathlib import Path

from confluent_kafka import Producer, avro

from connect import BROKERS, PREFIX, serializer

network_id = sys.argv[1] if len(sys.argv) > 1 else "north"
topic = f"{PREFIX}.events"
schema = avro.load(Path(__file__).resolve().parents[2] / "schemas" / "NetworkEvent.avsc")

# Amounts are strings, so that no digit passes through a float. Python's Avro fills in null
# for a missing field but applies no other default, so "replace" is always given.
events = [
    {
        "networkId": network_id,
        "eventId": "survey",
        "replace": True,
        "changes": [
            {"op": "UPSERT", "nodeId": "exchange", "cost": "5000"},
            {"op": "UPSERT", "nodeId": "high-street", "parentId": "exchange", "profit": "2400", "cost": "1000"},
            {"op": "UPSERT", "nodeId": "mill-lane", "parentId": "exchange", "profit": "100", "cost": "310.5"},
        ],
    },
    {
        "networkId": network_id,
        "eventId": "customer-signs",
        "replace": False,
        "changes": [{"op": "UPSERT", "nodeId": "mill-lane", "profit": "900"}],
    },
]


def acknowledged(error, _message):
    if error is not None:
        sys.exit(f"not sent: {error}")


# The default partitioner works, as the service passes misplaced events on. Adding
# "partitioner": "murmur2_random" saves that hop.
producer = Producer({"bootstrap.servers": BROKERS, "enable.idempotence": True})
for event in events:
    value = serializer.encode_record_with_schema(topic, schema, event)
    producer.produce(topic, key=network_id, value=value, on_delivery=acknowledged)
if producer.flush(30) > 0:
    sys.exit(f"no answer from {BROKERS}")
print(f"sent {len(events)} events")
