#!/usr/bin/env python3
"""Publishes request files as an ERP system would, and prints each result once.

Needs pika (Debian: python3-pika). Usage: erp_client.py AMQP_URI FILE...
"""
import json
import sys
from pathlib import Path

import pika

# A durable queue of the client's own keeps its results while it is not running.
REPLIES = "erp-results"


def main(uri, files):
    with pika.BlockingConnection(pika.URLParameters(uri)) as connection:
        channel = connection.channel()
        channel.confirm_delivery()
        channel.queue_declare(REPLIES, durable=True, arguments={"x-queue-type": "quorum"})
        channel.basic_qos(prefetch_count=10)

        for file in files:
            properties = pika.BasicProperties(content_type="application/json", delivery_mode=2, reply_to=REPLIES, correlation_id=file)
            channel.basic_publish("", "solve-requests", Path(file).read_bytes(), properties, mandatory=True)

        waiting = set(files)
        for delivery, properties, body in channel.consume(REPLIES):
            # A result may come more than once, and is always the same.
            if properties.correlation_id in waiting:
                waiting.remove(properties.correlation_id)
                result = json.loads(body)
                print(properties.correlation_id, result["status"], result["cost"], *(issue["message"] for issue in result["issues"]))

            # Acknowledge only once the result is safe in your own system.
            channel.basic_ack(delivery.delivery_tag)
            if not waiting:
                break


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2:])
