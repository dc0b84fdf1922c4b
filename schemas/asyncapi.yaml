asyncapi: 3.0.0
info:
  title: Coppice
  version: 0.3.0
  description: >-
    Tree-change events in, exact optimal plans out. Every event has exactly one outcome, a
    recommendation or a rejection. Outcomes are written in transactions, so read with
    isolation.level=read_committed. The prefix "coppice" is configurable.
defaultContentType: application/octet-stream
servers:
  embedded:
    host: 127.0.0.1:9092
    protocol: kafka
    description: What "coppice run --embedded" starts.
    bindings:
      kafka:
        schemaRegistryUrl: http://127.0.0.1:8081
        schemaRegistryVendor: confluent
channels:
  events:
    address: coppice.events
    description: >-
      Changes to networks, stamped with the broker's append time. A value is Avro, or a plain JSON
      object with the same fields.
    messages:
      event:
        $ref: '#/components/messages/NetworkEvent'
    bindings: &forever
      kafka:
        topicConfiguration:
          cleanup.policy: [delete]
          retention.ms: -1
          retention.bytes: -1
  recommendations:
    address: coppice.recommendations
    description: The optimal plan after each accepted event.
    messages:
      recommendation:
        $ref: '#/components/messages/Recommendation'
    bindings: *forever
  plans:
    address: coppice.plans
    description: An entry while a node is in its network's plan, then a tombstone.
    messages:
      entry:
        $ref: '#/components/messages/PlanEntry'
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy: [compact]
  rejections:
    address: coppice.rejections
    description: Events that were refused and changed nothing.
    messages:
      rejection:
        $ref: '#/components/messages/Rejection'
    bindings: *forever
operations:
  receiveEvent:
    action: receive
    channel:
      $ref: '#/channels/events'
  passOnEvent:
    action: send
    summary: An event in the wrong partition is copied to its network's own.
    channel:
      $ref: '#/channels/events'
  recommend:
    action: send
    channel:
      $ref: '#/channels/recommendations'
  updatePlan:
    action: send
    channel:
      $ref: '#/channels/plans'
  reject:
    action: send
    channel:
      $ref: '#/channels/rejections'
components:
  messages:
    NetworkEvent:
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema:
          $ref: ./NetworkEvent.avsc
      bindings:
        kafka:
          key:
            type: string
            description: The network id, in plain UTF-8.
          schemaIdLocation: payload
          schemaIdPayloadEncoding: confluent
          schemaLookupStrategy: TopicNameStrategy
    Recommendation:
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema:
          $ref: ./Recommendation.avsc
      bindings:
        kafka:
          key:
            type: string
            description: The network id, in plain UTF-8.
          schemaIdLocation: payload
          schemaIdPayloadEncoding: confluent
          schemaLookupStrategy: TopicNameStrategy
    PlanEntry:
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema:
          $ref: ./PlanEntry.avsc
      bindings:
        kafka:
          key:
            type: string
            description: The network id, a slash and the node id, in plain UTF-8.
          schemaIdLocation: payload
          schemaIdPayloadEncoding: confluent
          schemaLookupStrategy: TopicNameStrategy
    Rejection:
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema:
          $ref: ./Rejection.avsc
      bindings:
        kafka:
          key:
            type: string
            description: The event's key as received, if it had one.
          schemaIdLocation: payload
          schemaIdPayloadEncoding: confluent
          schemaLookupStrategy: TopicNameStrategy
