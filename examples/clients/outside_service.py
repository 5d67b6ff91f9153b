#!/usr/bin/env python3
"""An outside service: it shortens the routes of a cyclic-inventory plan by 2-opt, and offers the plan back.

Needs pika (Debian: python3-pika). Usage: outside_service.py AMQP_URI NAME
A request calls it in with "options": {"services": {"repair": "NAME"}}.
"""
import json
import math
import sys

import pika


def two_opt(stops, length):
    """Reverses stretches of the route for as long as that shortens it."""
    while True:
        turned = (stops[:i] + stops[i:j][::-1] + stops[j:] for i in range(len(stops)) for j in range(i + 2, len(stops) + 1))
        best = min(turned, key=length, default=stops)
        if length(best) >= length(stops) - 1e-9:
            return stops
        stops = best


def improve(problem, plan):
    """Returns None for what it cannot work on. The job checks and costs whatever it is offered."""
    if plan is None or problem["kind"] != "cyclic-inventory" or problem["travel"].get("metric") != "euclidean":
        return None
    plant = problem["plant"]["id"]
    at = {place["id"]: (place["x"], place["y"]) for place in [problem["plant"], *problem["suppliers"]]}

    def length(stops):
        way = [plant, *(stop["id"] for stop in stops), plant]
        return sum(math.dist(at[here], at[there]) for here, there in zip(way, way[1:]))

    for day in plan["days"]:
        for route in day["routes"]:
            route["stops"] = two_opt(route["stops"], length)
    return plan


def main(uri, name):
    with pika.BlockingConnection(pika.URLParameters(uri)) as connection:
        channel = connection.channel()
        invitations = channel.queue_declare(f"solve-service.{name}", durable=True).method.queue
        verdicts = channel.queue_declare("", exclusive=True).method.queue

        def on_invitation(_channel, _delivery, properties, body):
            invitation = json.loads(body)
            plan = improve(invitation["problem"], invitation.get("plan")) if invitation["version"] == 1 else None

            # "done" lets the phase end without waiting any longer.
            offer = json.dumps({"version": 1, "plan": plan, "done": True})
            channel.basic_publish("", properties.reply_to, offer, pika.BasicProperties(reply_to=verdicts, correlation_id=invitation["id"][:60]))

        def on_verdict(_channel, _delivery, properties, body):
            verdict = json.loads(body)
            outcome = "kept" if verdict["kept"] else "refused" if verdict["issues"] else "no cheaper"
            print(f"{properties.correlation_id}: {outcome}, best cost {verdict['cost']}", *(issue["message"] for issue in verdict["issues"]), flush=True)

        channel.basic_consume(invitations, on_invitation, auto_ack=True)
        channel.basic_consume(verdicts, on_verdict, auto_ack=True)
        print(f"Serving {name}", file=sys.stderr, flush=True)
        channel.start_consuming()


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
