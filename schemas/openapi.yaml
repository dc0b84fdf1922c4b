openapi: 3.1.0
info:
  title: Coppice
  version: 0.2.0
  description: >-
    Plans of tree networks, and events that change them. Later releases may add routes, parameters
    and fields. An unknown parameter is refused. docs/http.md has the access rules and the limits.
servers:
  - url: http://127.0.0.1:8080
security:
  - {}
  - bearer: []
  - basic: []
paths:
  /api/events:
    post:
      operationId: postEvent
      summary: Publish one event, and wait for its outcome. Needs --http-allow-writes.
      parameters:
        - {name: network, in: query, description: The network of an event that has no networkId., schema: {type: string}}
        - {name: timeout, in: query, description: Seconds to wait for the outcome., schema: {type: integer, minimum: 1, maximum: 120, default: 30}}
        - {name: traceparent, in: header, description: Passed on to the event's record and its outcome., schema: {type: string}}
        - {name: tracestate, in: header, description: Passed on to the event's record and its outcome., schema: {type: string}}
      requestBody:
        description: Up to 4 MiB.
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/Event'}}}
      responses:
        '200':
          description: The event was accepted.
          content: {application/json: {schema: {$ref: '#/components/schemas/Recommendation'}}}
        '202':
          description: The event is stored, but its outcome is late. Do not post it again.
          content: {application/json: {schema: {$ref: '#/components/schemas/Pending'}}}
        '422':
          description: The event was rejected, and changed nothing.
          content: {application/json: {schema: {$ref: '#/components/schemas/Rejection'}}}
        default: {$ref: '#/components/responses/Problem'}
  /api/networks:
    get:
      operationId: listNetworks
      summary: The networks in id order, each as of its latest recommendation.
      parameters:
        - {name: contains, in: query, description: Only ids with this text in any case., schema: {type: string}}
        - {name: after, in: query, description: The previous page's next., schema: {type: string}}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 100}}
      responses:
        '200':
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [networks, total, next]
                properties:
                  networks: {type: array, items: {$ref: '#/components/schemas/NetworkSummary'}}
                  total: {type: integer, description: How many match.}
                  next: {type: [string, 'null']}
        default: {$ref: '#/components/responses/Problem'}
  /api/rejections:
    get:
      operationId: listRejections
      summary: Recent rejections, newest first. There are up to 20 of one network, or 100 of all.
      parameters:
        - {name: network, in: query, schema: {type: string}}
      responses:
        '200':
          description: The rejections, without the original bytes.
          content:
            application/json:
              schema:
                type: object
                required: [rejections]
                properties:
                  rejections: {type: array, items: {$ref: '#/components/schemas/RejectionSummary'}}
        default: {$ref: '#/components/responses/Problem'}
  /api/plan:
    get:
      operationId: getPlan
      summary: The whole optimal plan.
      parameters:
        - {$ref: '#/components/parameters/network'}
        - {$ref: '#/components/parameters/version'}
      responses:
        '200':
          description: The plan.
          headers: {Coppice-Version: {$ref: '#/components/headers/Version'}}
          content:
            application/json:
              schema:
                allOf:
                  - {$ref: '#/components/schemas/AtVersion'}
                  - {$ref: '#/components/schemas/Figures'}
                  - type: object
                    required: [nodes]
                    properties:
                      nodes: {$ref: '#/components/schemas/Ids'}
        default: {$ref: '#/components/responses/Problem'}
  /api/phases:
    get:
      operationId: getPhases
      summary: The roll-out order.
      parameters:
        - {$ref: '#/components/parameters/network'}
        - {$ref: '#/components/parameters/version'}
        - {$ref: '#/components/parameters/format'}
        - {name: stageBudget, in: query, description: Group the roll-out into stages that each cost at most this., schema: {$ref: '#/components/schemas/Amount'}}
        - {name: fill, in: query, description: Spend each stage's money as well as it can be. It needs stageBudget., schema: {type: boolean, default: false}}
      responses:
        '200':
          description: The phases; or, as an attachment, every node with its phase, or the report.
          headers: {Coppice-Version: {$ref: '#/components/headers/Version'}}
          content:
            application/json:
              schema:
                allOf:
                  - {$ref: '#/components/schemas/AtVersion'}
                  - type: object
                    required: [phases]
                    properties:
                      phases: {type: array, items: {$ref: '#/components/schemas/Phase'}}
            text/csv: {}
            application/geo+json: {}
            text/html: {}
        default: {$ref: '#/components/responses/Problem'}
  /api/budget:
    get:
      operationId: getBudgetPlan
      summary: The best plan within a budget, or the last one on the frontier that fits.
      parameters:
        - {$ref: '#/components/parameters/network'}
        - {$ref: '#/components/parameters/version'}
        - {name: budget, in: query, required: true, schema: {$ref: '#/components/schemas/Amount'}}
        - {name: fill, in: query, description: Find the plan with the most profit and not the frontier's., schema: {type: boolean, default: false}}
        - {$ref: '#/components/parameters/format'}
      responses:
        '200':
          description: The plan; or, as an attachment, every node with whether the plan holds it, or the report.
          headers: {Coppice-Version: {$ref: '#/components/headers/Version'}}
          content:
            application/json:
              schema:
                allOf:
                  - {$ref: '#/components/schemas/AtVersion'}
                  - {$ref: '#/components/schemas/Totals'}
                  - type: object
                    required: [budget, upperBound, optimal, networkSize, nodes]
                    properties:
                      budget: {$ref: '#/components/schemas/Amount'}
                      upperBound: {$ref: '#/components/schemas/Amount', description: No plan within the budget earns more.}
                      optimal: {type: boolean, description: Whether the profit meets that bound.}
                      networkSize: {type: integer}
                      nodes: {$ref: '#/components/schemas/Ids'}
            text/csv: {}
            application/geo+json: {}
            text/html: {}
        default: {$ref: '#/components/responses/Problem'}
  /api/cover:
    get:
      operationId: getCoverPlan
      summary: The cheapest plan that earns at least a target.
      parameters:
        - {$ref: '#/components/parameters/network'}
        - {$ref: '#/components/parameters/version'}
        - {name: cover, in: query, required: true, description: 'An amount, or a share of the most that any plan earns: 90% is sent as 90%25.', schema: {type: string}}
        - {$ref: '#/components/parameters/format'}
      responses:
        '200':
          description: The plan; or, as an attachment, every node with whether the plan holds it, or the report.
          headers: {Coppice-Version: {$ref: '#/components/headers/Version'}}
          content:
            application/json:
              schema:
                allOf:
                  - {$ref: '#/components/schemas/AtVersion'}
                  - {$ref: '#/components/schemas/Totals'}
                  - type: object
                    required: [target, lowerBound, optimal, networkSize, nodes]
                    properties:
                      target: {$ref: '#/components/schemas/Amount', description: The amount that a share comes to.}
                      lowerBound: {$ref: '#/components/schemas/Amount', description: No plan that reaches the target costs less.}
                      optimal: {type: boolean, description: Whether the cost meets that bound.}
                      networkSize: {type: integer}
                      nodes: {$ref: '#/components/schemas/Ids'}
            text/csv: {}
            application/geo+json: {}
            text/html: {}
        default: {$ref: '#/components/responses/Problem'}
  /api/explain:
    get:
      operationId: explainNode
      summary: Why a node is in or out of the plan.
      parameters:
        - {$ref: '#/components/parameters/network'}
        - {$ref: '#/components/parameters/version'}
        - {name: node, in: query, required: true, schema: {type: string}}
      responses:
        '200':
          description: The explanation.
          headers: {Coppice-Version: {$ref: '#/components/headers/Version'}}
          content:
            application/json:
              schema:
                allOf:
                  - {$ref: '#/components/schemas/AtVersion'}
                  - {$ref: '#/components/schemas/Explanation'}
        default: {$ref: '#/components/responses/Problem'}
  /api/what-if:
    post:
      operationId: whatIf
      summary: What an event would do. It changes nothing.
      parameters:
        - {$ref: '#/components/parameters/network'}
        - {$ref: '#/components/parameters/version'}
      requestBody:
        description: Up to 1 MiB.
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/Event'}}}
      responses:
        '200':
          description: The plan before and after, or why the event would be rejected.
          headers: {Coppice-Version: {$ref: '#/components/headers/Version'}}
          content:
            application/json:
              schema:
                allOf:
                  - {$ref: '#/components/schemas/AtVersion'}
                  - type: object
                    required: [before, after, added, removed, rejection]
                    properties:
                      before: {$ref: '#/components/schemas/Figures'}
                      after: {oneOf: [{$ref: '#/components/schemas/Figures'}, {type: 'null'}]}
                      added: {$ref: '#/components/schemas/Ids'}
                      removed: {$ref: '#/components/schemas/Ids'}
                      rejection: {oneOf: [{$ref: '#/components/schemas/Refusal'}, {type: 'null'}]}
        default: {$ref: '#/components/responses/Problem'}
  /health/live:
    get:
      operationId: isLive
      summary: Up unless processing has stopped for good.
      security: []
      responses:
        '200': {$ref: '#/components/responses/Health'}
        '503': {$ref: '#/components/responses/Health'}
        default: {$ref: '#/components/responses/Problem'}
  /health/ready:
    get:
      operationId: isReady
      summary: Up while events are being processed.
      security: []
      responses:
        '200': {$ref: '#/components/responses/Health'}
        '503': {$ref: '#/components/responses/Health'}
        default: {$ref: '#/components/responses/Problem'}
  /metrics:
    get:
      operationId: getMetrics
      summary: Metrics for Prometheus.
      responses:
        '200':
          description: Prometheus' text format.
          content: {text/plain: {}}
        default: {$ref: '#/components/responses/Problem'}
components:
  securitySchemes:
    bearer: {type: http, scheme: bearer, description: The setting http.token if it is set.}
    basic: {type: http, scheme: basic, description: The same token as the password of any user name.}
  parameters:
    network: {name: network, in: query, required: true, schema: {type: string}}
    version: {name: version, in: query, description: The latest if it is left out., schema: {type: integer, format: int64, minimum: 1}}
    format: {name: format, in: query, schema: {type: string, enum: [json, csv, geojson, html], default: json}}
  headers:
    Version: {description: The version that the answer is about., schema: {type: integer, format: int64}}
  responses:
    Health:
      description: The state of this instance.
      content:
        application/json:
          schema:
            type: object
            required: [status]
            properties:
              status: {type: string, enum: [UP, DOWN]}
    Problem:
      description: No answer. After a 503, ask again.
      content: {application/json: {schema: {$ref: '#/components/schemas/Problem'}}}
  schemas:
    Amount: {type: string, description: An exact decimal with up to six places., examples: ['1250.5']}
    Ids: {type: array, items: {type: string}}
    Problem:
      type: object
      required: [reason, message]
      properties:
        reason:
          type: string
          enum: [BAD_REQUEST, TOKEN_NEEDED, FOREIGN_HOST, FOREIGN_ORIGIN, WRITES_OFF, NO_SUCH_ROUTE,
            NO_SUCH_NETWORK, NO_SUCH_VERSION, NO_SUCH_NODE, WRONG_METHOD, BODY_TOO_LARGE, NOT_JSON, BAD_RANGE,
            UNANSWERABLE, DIVERGED, FAULT, BUSY, STILL_READING, UNAVAILABLE, TOO_LARGE]
        message: {type: string, description: The cause and the remedy.}
    Event:
      type: object
      description: Changes to one network, which apply in order, all or none. See docs/topics.md.
      properties:
        networkId: {type: [string, 'null'], description: Needed unless the parameter network is given.}
        eventId: {type: [string, 'null'], description: Echoed in the outcome.}
        expectedVersion: {type: [integer, 'null'], format: int64, description: Reject unless the network is at this version.}
        producer: {type: [string, 'null'], description: The sender whose sequence this is.}
        sequence: {type: [integer, 'null'], format: int64, description: Reject as DUPLICATE unless it is above that sender's last.}
        objective: {oneOf: [{$ref: '#/components/schemas/Objective'}, {type: 'null'}]}
        replace: {type: [boolean, 'null'], description: Start from an empty tree.}
        changes: {type: array, items: {$ref: '#/components/schemas/Change'}}
    Change:
      type: object
      description: A field that is null or absent stays as it is.
      required: [op, nodeId]
      properties:
        op: {type: string, enum: [UPSERT, REMOVE]}
        nodeId: {type: string}
        parentId: {type: [string, 'null']}
        profit: {type: [string, number, 'null']}
        cost: {type: [string, number, 'null']}
        pin: {type: [string, 'null'], enum: [NONE, REQUIRED, FORBIDDEN, null]}
        label: {type: [string, 'null']}
        x: {type: [number, 'null']}
        'y': {type: [number, 'null']}
    Objective:
      type: object
      required: [kind]
      properties:
        kind: {type: string, enum: [MAX_RATIO, HURDLE]}
        rate: {type: [string, 'null'], description: A decimal; with HURDLE only.}
    AtVersion:
      type: object
      required: [networkId, version]
      properties:
        networkId: {type: string}
        version: {type: integer, format: int64}
    Totals:
      type: object
      required: [profit, cost, ratio, planSize]
      properties:
        profit: {$ref: '#/components/schemas/Amount'}
        cost: {$ref: '#/components/schemas/Amount'}
        ratio: {type: [number, 'null'], description: For reading only. Null for an empty network.}
        planSize: {type: integer}
    Figures:
      allOf:
        - {$ref: '#/components/schemas/Totals'}
        - type: object
          required: [objective, networkSize]
          properties:
            objective: {$ref: '#/components/schemas/Objective'}
            networkSize: {type: integer}
    NetworkSummary:
      allOf:
        - {$ref: '#/components/schemas/AtVersion'}
        - {$ref: '#/components/schemas/Figures'}
        - type: object
          required: [eventId, timestamp]
          properties:
            eventId: {type: [string, 'null']}
            timestamp: {type: integer, format: int64, description: Milliseconds since 1970 UTC.}
    Source:
      type: object
      description: The event's record in the events topic.
      required: [sourcePartition, sourceOffset]
      properties:
        sourcePartition: {type: integer}
        sourceOffset: {type: integer, format: int64}
    Recommendation:
      allOf:
        - {$ref: '#/components/schemas/NetworkSummary'}
        - {$ref: '#/components/schemas/Source'}
        - type: object
          required: [added, removed, nodes, part, parts, historyHash, rulesVersion]
          properties:
            added: {$ref: '#/components/schemas/Ids'}
            removed: {$ref: '#/components/schemas/Ids'}
            nodes: {type: [array, 'null'], items: {type: string}, description: The whole plan if it is small.}
            part: {type: integer, enum: [1]}
            parts: {type: integer, enum: [1]}
            historyHash: {type: string}
            rulesVersion: {type: integer}
    Refusal:
      type: object
      required: [reason, message]
      properties:
        reason: {type: string, description: One of the codes in docs/topics.md.}
        message: {type: string}
    RejectionSummary:
      allOf:
        - {$ref: '#/components/schemas/Refusal'}
        - {$ref: '#/components/schemas/Source'}
        - type: object
          required: [networkId, eventId, timestamp]
          properties:
            networkId: {type: [string, 'null']}
            eventId: {type: [string, 'null']}
            timestamp: {type: integer, format: int64}
    Rejection:
      allOf:
        - {$ref: '#/components/schemas/RejectionSummary'}
        - type: object
          required: [original, limit, rulesVersion]
          properties:
            original: {type: [string, 'null'], contentEncoding: base64, description: The start of the record's value.}
            limit: {type: [integer, 'null'], format: int64, description: The limit that the event passed.}
            rulesVersion: {type: integer}
    Pending:
      description: The outcome will have the same sourcePartition and sourceOffset.
      allOf:
        - {$ref: '#/components/schemas/Source'}
        - type: object
          required: [reason, message, networkId, eventId]
          properties:
            reason: {type: string, enum: [OUTCOME_PENDING]}
            message: {type: string}
            networkId: {type: string}
            eventId: {type: [string, 'null']}
    Phase:
      description: The totals are cumulative. The marginal figures are those of the added nodes.
      allOf:
        - {$ref: '#/components/schemas/Totals'}
        - type: object
          required: [phase, marginalProfit, marginalCost, marginalRatio, added]
          properties:
            phase: {type: integer}
            marginalProfit: {$ref: '#/components/schemas/Amount'}
            marginalCost: {$ref: '#/components/schemas/Amount'}
            marginalRatio: {type: [number, 'null']}
            added: {$ref: '#/components/schemas/Ids'}
            overBudget: {type: boolean, description: With stageBudget only.}
            onFrontier: {type: boolean, description: With stageBudget only.}
    Explanation:
      type: object
      required: [nodeId, label, inPlan, reason, cause, message, profit, cost, rate, entryRate, phase, profitChange]
      properties:
        nodeId: {type: string}
        label: {type: [string, 'null']}
        inPlan: {type: boolean}
        reason: {type: string, enum: [ROOT, REQUIRED, LEADS_TO_REQUIRED, PAYS, CARRIES, FORBIDDEN, FALLS_SHORT, CUT_OFF]}
        cause: {type: string, description: The node that the reason is about.}
        message: {type: string}
        profit: {$ref: '#/components/schemas/Amount'}
        cost: {$ref: '#/components/schemas/Amount'}
        rate: {type: [number, 'null'], description: The rate that branches must clear.}
        entryRate: {type: [string, 'null'], description: The highest hurdle rate at which the node is in the plan.}
        phase: {type: [integer, 'null']}
        profitChange: {type: [string, 'null'], description: The smallest change of its profit that flips it.}
