"""Usage: subscribe.py NETWORK [LAST_VERSION]. Keeps a plan current, and prints each version."""

import math
import sys
import uuid

from confluent_kafka import Consumer, KafkaException

from connect import BROKERS, PREFIX, serializer

network_id = sys.argv[1] if len(sys.argv) > 1 else "north"
last_version = int(sys.argv[2]) if len(sys.argv) > 2 else math.inf

consumer = Consumer(
    {
        "bootstrap.servers": BROKERS,
        # The plan lives in memory, so each run needs the history from its start.
        "group.id": f"example-{uuid.uuid4()}",
        "auto.offset.reset": "earliest",
        "enable.auto.commit": False,
        "isolation.level": "read_committed",
    }
)
consumer.subscribe([f"{PREFIX}.recommendations"])

plan = set()
version = 0
while version < last_version:
    message = consumer.poll(1)
    if message is not None and message.error():
        raise KafkaException(message.error())
    if message is None or message.key() != network_id.encode():
        continue
    update = serializer.decode_message(message.value())
    plan.difference_update(update["removed"])
    plan.update(update["added"])
    # A long change comes in several records; the plan is whole after the last.
    if update["part"] == update["parts"]:
        version = update["version"]
        print(f"v{version}: {len(plan)} nodes, profit {update['profit']}, cost {update['cost']}", flush=True)
consumer.close()
