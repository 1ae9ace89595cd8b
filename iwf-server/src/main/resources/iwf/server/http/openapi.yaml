openapi: 3.1.0
info:
  title: IWF
  version: "1"
  description: Watches and controls a gateway between land mobile radio and MCPTT.
  license: {name: Apache-2.0, identifier: Apache-2.0}
servers:
  - url: /api/v1
security:
  - token: []
tags:
  - {name: views, description: For any token.}
  - {name: actions, description: "For an operator's token. Each is audited."}
paths:
  /session:
    get:
      operationId: getSession
      summary: The name and role of the token
      tags: [views]
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Session"}
        default: {$ref: "#/components/responses/Problem"}
  /status:
    get:
      operationId: getStatus
      summary: The gateway, its links, its calls and its emergencies
      tags: [views]
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Status"}
        default: {$ref: "#/components/responses/Problem"}
  /links:
    get:
      operationId: listLinks
      summary: The radio systems and the MCPTT systems
      tags: [views]
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/Link"}}
        default: {$ref: "#/components/responses/Problem"}
  /groups:
    get:
      operationId: listGroups
      summary: The groups of the settings, and temporary groups that are in use
      tags: [views]
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/Group"}}
        default: {$ref: "#/components/responses/Problem"}
  /groups/{group}:
    get:
      operationId: getGroup
      summary: One group
      tags: [views]
      parameters:
        - $ref: "#/components/parameters/group"
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Group"}
        default: {$ref: "#/components/responses/Problem"}
  /calls:
    get:
      operationId: listCalls
      summary: Calls in progress
      tags: [views]
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/Call"}}
        default: {$ref: "#/components/responses/Problem"}
  /affiliations:
    get:
      operationId: listAffiliations
      summary: Members' affiliations with the gateway, and its own elsewhere
      tags: [views]
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/Affiliations"}}
        default: {$ref: "#/components/responses/Problem"}
  /emergencies:
    get:
      operationId: listEmergencies
      summary: Emergencies that are active, or that nobody has acknowledged
      tags: [views]
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/Emergency"}}
        default: {$ref: "#/components/responses/Problem"}
  /patches:
    get:
      operationId: listPatches
      summary: The patches that operators have made
      tags: [views]
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/Patch"}}
        default: {$ref: "#/components/responses/Problem"}
  /events:
    get:
      operationId: followEvents
      summary: The board as server-sent events
      description: "`snapshot` and `change` each hold a Board. `beat` holds the time, and `levels` dBFS by group."
      tags: [views]
      parameters:
        - $ref: "#/components/parameters/levels"
      responses:
        "200":
          description: OK
          content:
            text/event-stream:
              schema: {type: string}
        default: {$ref: "#/components/responses/Problem"}
  /groups/{group}/audio:
    get:
      operationId: openAudio
      summary: A WebSocket to listen to a group, and for an operator to talk on it
      description: "Binary messages are 20 ms of 16 kHz 16-bit little-endian PCM. The client sends the text `press` and `release`."
      tags: [views]
      parameters:
        - $ref: "#/components/parameters/group"
      responses:
        "101": {description: The WebSocket is open}
        default: {$ref: "#/components/responses/Problem"}
  /history:
    get:
      operationId: searchHistory
      summary: Calls, newest first
      tags: [views]
      parameters:
        - $ref: "#/components/parameters/text"
        - $ref: "#/components/parameters/inGroup"
        - $ref: "#/components/parameters/withUser"
        - $ref: "#/components/parameters/from"
        - $ref: "#/components/parameters/to"
        - $ref: "#/components/parameters/troubled"
        - $ref: "#/components/parameters/beforeCall"
        - $ref: "#/components/parameters/limit"
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Page"}
        default: {$ref: "#/components/responses/Problem"}
  /history.csv:
    get:
      operationId: exportHistory
      summary: The same, with a row for each transmission
      tags: [views]
      parameters:
        - $ref: "#/components/parameters/text"
        - $ref: "#/components/parameters/inGroup"
        - $ref: "#/components/parameters/withUser"
        - $ref: "#/components/parameters/from"
        - $ref: "#/components/parameters/to"
        - $ref: "#/components/parameters/troubled"
      responses:
        "200":
          description: OK
          content:
            text/csv:
              schema: {type: string}
        default: {$ref: "#/components/responses/Problem"}
  /history/{id}:
    get:
      operationId: getRecord
      summary: One call, with its transmissions and its ladder
      tags: [views]
      parameters:
        - $ref: "#/components/parameters/id"
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Record"}
        default: {$ref: "#/components/responses/Problem"}
  /history/{id}/pcap:
    get:
      operationId: getPcap
      summary: A call's packets, with secrets masked
      tags: [views]
      parameters:
        - $ref: "#/components/parameters/id"
      responses:
        "200":
          description: OK
          content:
            application/vnd.tcpdump.pcap:
              schema: {}
        default: {$ref: "#/components/responses/Problem"}
  /audit:
    get:
      operationId: listAudit
      summary: Who did what, newest first
      tags: [views]
      parameters:
        - $ref: "#/components/parameters/beforeEntry"
        - $ref: "#/components/parameters/limit"
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/AuditEntry"}}
        default: {$ref: "#/components/responses/Problem"}
  /openapi.json:
    get:
      operationId: getOpenApi
      summary: This document
      tags: [views]
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema: {type: object}
        default: {$ref: "#/components/responses/Problem"}
  /groups/{group}/patches/{with}:
    put:
      operationId: patch
      summary: Have another group's radios take part in this one
      tags: [actions]
      parameters:
        - $ref: "#/components/parameters/group"
        - $ref: "#/components/parameters/with"
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: unpatch
      summary: Undo a patch
      tags: [actions]
      parameters:
        - $ref: "#/components/parameters/group"
        - $ref: "#/components/parameters/with"
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}
  /groups/{group}/unkey:
    post:
      operationId: unkey
      summary: Cut the talker off, and unkey the transmitters. The call goes on
      tags: [actions]
      parameters:
        - $ref: "#/components/parameters/group"
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}
  /calls/{target}:
    delete:
      operationId: endCall
      summary: End a group's call, or a user's private call
      tags: [actions]
      parameters:
        - $ref: "#/components/parameters/target"
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}
  /systems/{system}/service:
    put:
      operationId: setService
      summary: Take a radio system out of service, or put it back
      tags: [actions]
      parameters:
        - $ref: "#/components/parameters/system"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Service"}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}
  /emergencies/{id}/acknowledge:
    post:
      operationId: acknowledge
      summary: Note that somebody has seen it. Nothing is sent to radios or phones
      tags: [actions]
      parameters:
        - $ref: "#/components/parameters/id"
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}
  /emergencies/{id}/cancel:
    post:
      operationId: cancelEmergency
      summary: Acknowledge it, and end it for radios and phones too
      tags: [actions]
      parameters:
        - $ref: "#/components/parameters/id"
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}
  /users/{user}/forwarding:
    get:
      operationId: getForwarding
      summary: Where a user's private calls go instead
      tags: [views]
      parameters:
        - $ref: "#/components/parameters/user"
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Forwarding"}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      operationId: setForwarding
      summary: Change that. A field that is left out stays as it is
      tags: [actions]
      parameters:
        - $ref: "#/components/parameters/user"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ForwardingChange"}
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Forwarding"}
        default: {$ref: "#/components/responses/Problem"}
  /drain:
    put:
      operationId: drain
      summary: Refuse MCPTT's new calls but emergencies, or take them again
      tags: [actions]
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Drain"}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}
  /reload:
    post:
      operationId: reload
      summary: Read the settings file again. One with faults changes nothing, and gets 422
      tags: [actions]
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Reloaded"}
        default: {$ref: "#/components/responses/Problem"}
components:
  securitySchemes:
    token: {type: http, scheme: bearer}
  responses:
    Problem:
      description: 400 unreadable, 401 no valid token, 403 not an operator's, 404 unknown, 409 not as things stand, 422 faulty, 503 not now
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
  parameters:
    group: {name: group, in: path, required: true, schema: {$ref: "#/components/schemas/Identity"}}
    with: {name: with, in: path, required: true, schema: {$ref: "#/components/schemas/Identity"}}
    target: {name: target, in: path, required: true, schema: {$ref: "#/components/schemas/Identity"}}
    user: {name: user, in: path, required: true, schema: {$ref: "#/components/schemas/Identity"}}
    system: {name: system, in: path, required: true, schema: {type: string}}
    id: {name: id, in: path, required: true, schema: {type: string}}
    levels: {name: levels, in: query, description: "Also send the level meters", schema: {type: boolean}}
    text: {name: text, in: query, description: "Words that must each be in the call's names, ids or reasons", schema: {type: string}}
    inGroup: {name: group, in: query, description: "The group", schema: {$ref: "#/components/schemas/Identity"}}
    withUser: {name: user, in: query, description: "Somebody who called, was called, talked or was not reached", schema: {$ref: "#/components/schemas/Identity"}}
    from: {name: from, in: query, description: "The earliest start", schema: {type: string, format: date-time}}
    to: {name: to, in: query, description: "The first start that is too late", schema: {type: string, format: date-time}}
    troubled: {name: troubled, in: query, description: "Only calls that failed or lost speech", schema: {type: boolean}}
    beforeCall: {name: before, in: query, description: "The last page's next", schema: {type: string}}
    beforeEntry: {name: before, in: query, description: "The last id of the last page", schema: {type: integer}}
    limit: {name: limit, in: query, description: "50 calls or 100 entries unless given", schema: {type: integer, minimum: 1, maximum: 500}}
  schemas:
    Identity: {type: string, examples: ["sip:fire1@mcptt.example.com"]}
    Urgency: {type: string, enum: [normal, imminent-peril, emergency]}
    Problem:
      type: object
      required: [status, title, detail, faults]
      properties:
        status: {type: integer}
        title: {type: string}
        detail: {type: string}
        faults: {type: array, items: {type: string}, description: "Of a settings file"}
    Session:
      type: object
      required: [name, role]
      properties:
        name: {type: string}
        role: {type: string, enum: [viewer, operator]}
    Party:
      description: A user or a group
      type: object
      required: [id, name]
      properties:
        id: {type: string}
        name: {type: [string, "null"]}
    Gateway:
      type: object
      required: [domain, started, draining]
      properties:
        domain: {type: string}
        started: {type: string, format: date-time}
        draining: {type: boolean}
    Status:
      type: object
      required: [gateway, links, groups, calls, emergencies]
      properties:
        gateway: {$ref: "#/components/schemas/Gateway"}
        links: {type: array, items: {$ref: "#/components/schemas/Link"}}
        groups: {type: integer}
        calls: {type: array, items: {$ref: "#/components/schemas/Call"}}
        emergencies: {type: array, items: {$ref: "#/components/schemas/Emergency"}}
    Link:
      type: object
      required: [name, side, adapter, state, cause, since]
      properties:
        name: {type: string}
        side: {type: string, enum: [radio, mcptt]}
        adapter: {type: [string, "null"]}
        state: {type: string, enum: [starting, up, down, out-of-service]}
        cause: {type: [string, "null"], description: "Why it is down"}
        since: {type: string, format: date-time, description: "When it last went up or down"}
    Talker:
      type: object
      required: [user, system, since]
      properties:
        user: {anyOf: [{$ref: "#/components/schemas/Party"}, {type: "null"}]}
        system: {type: [string, "null"], description: "A radio system, or web console; null for MCPTT"}
        since: {type: string, format: date-time}
    Trouble:
      description: The last thing that went wrong, in plain words
      type: object
      required: [at, text]
      properties:
        at: {type: string, format: date-time}
        text: {type: string}
    Group:
      type: object
      required: [id, name, temporary, server, enabled, talkgroups, patchedWith, inCall, urgency, talker, lastTalker, affiliated, trouble]
      properties:
        id: {$ref: "#/components/schemas/Identity"}
        name: {type: string}
        temporary: {type: boolean}
        server: {type: [string, "null"], description: "The MCPTT system that controls it; null for the gateway"}
        enabled: {type: boolean}
        talkgroups: {type: object, additionalProperties: {type: integer}, description: By radio system}
        patchedWith: {type: array, items: {$ref: "#/components/schemas/Party"}}
        inCall: {type: boolean}
        urgency: {$ref: "#/components/schemas/Urgency"}
        talker: {anyOf: [{$ref: "#/components/schemas/Talker"}, {type: "null"}]}
        lastTalker: {anyOf: [{$ref: "#/components/schemas/Talker"}, {type: "null"}]}
        affiliated: {type: integer}
        trouble: {anyOf: [{$ref: "#/components/schemas/Trouble"}, {type: "null"}]}
    Call:
      type: object
      required: [target, privateCall, caller, since, urgency, talker]
      properties:
        target: {$ref: "#/components/schemas/Party"}
        privateCall: {type: boolean}
        caller: {$ref: "#/components/schemas/Party"}
        since: {type: string, format: date-time}
        urgency: {$ref: "#/components/schemas/Urgency"}
        talker: {anyOf: [{$ref: "#/components/schemas/Talker"}, {type: "null"}]}
    Affiliations:
      type: object
      required: [group, users]
      properties:
        group: {$ref: "#/components/schemas/Party"}
        users: {type: array, items: {$ref: "#/components/schemas/Party"}}
    Location:
      type: object
      required: [latitude, longitude]
      properties:
        latitude: {type: number}
        longitude: {type: number}
    Acknowledgement:
      type: object
      required: [by, at]
      properties:
        by: {type: string, description: "The name of a token"}
        at: {type: string, format: date-time}
    Emergency:
      type: object
      required: [id, kind, target, user, since, active, system, text, location, acknowledged]
      properties:
        id: {type: string, description: "Of this occurrence"}
        kind: {type: string, enum: [alert, emergency, imminent-peril]}
        target: {$ref: "#/components/schemas/Party"}
        user: {anyOf: [{$ref: "#/components/schemas/Party"}, {type: "null"}]}
        since: {type: string, format: date-time}
        active: {type: boolean}
        system: {type: [string, "null"]}
        text: {type: string}
        location: {anyOf: [{$ref: "#/components/schemas/Location"}, {type: "null"}]}
        acknowledged: {anyOf: [{$ref: "#/components/schemas/Acknowledgement"}, {type: "null"}]}
    Board:
      description: Things by their keys. In a change, null is a thing that is not there
      type: object
      properties:
        gateway: {type: object, additionalProperties: {anyOf: [{$ref: "#/components/schemas/Gateway"}, {type: "null"}]}}
        links: {type: object, additionalProperties: {anyOf: [{$ref: "#/components/schemas/Link"}, {type: "null"}]}}
        groups: {type: object, additionalProperties: {anyOf: [{$ref: "#/components/schemas/Group"}, {type: "null"}]}}
        calls: {type: object, additionalProperties: {anyOf: [{$ref: "#/components/schemas/Call"}, {type: "null"}]}}
        affiliations: {type: object, additionalProperties: {anyOf: [{$ref: "#/components/schemas/Affiliations"}, {type: "null"}]}}
        emergencies: {type: object, additionalProperties: {anyOf: [{$ref: "#/components/schemas/Emergency"}, {type: "null"}]}}
    Patch:
      type: object
      required: [group, with]
      properties:
        group: {$ref: "#/components/schemas/Identity"}
        with: {$ref: "#/components/schemas/Identity"}
    Service:
      type: object
      required: [inService]
      properties:
        inService: {type: boolean}
    Drain:
      type: object
      required: [draining]
      properties:
        draining: {type: boolean}
    Reloaded:
      type: object
      required: [changes, warnings]
      properties:
        changes: {type: array, items: {type: string}}
        warnings: {type: array, items: {type: string}}
    Forwarding:
      type: object
      required: [immediately, onNoAnswer, whenUnreachable, after, target, targetIsAlias]
      properties:
        immediately: {type: boolean}
        onNoAnswer: {type: boolean}
        whenUnreachable: {type: boolean}
        after: {type: integer, description: "Milliseconds with no answer"}
        target: {anyOf: [{$ref: "#/components/schemas/Identity"}, {type: "null"}]}
        targetIsAlias: {type: boolean}
    ForwardingChange:
      type: object
      properties:
        immediately: {type: boolean}
        onNoAnswer: {type: boolean}
        whenUnreachable: {type: boolean}
        target: {$ref: "#/components/schemas/Identity"}
        targetIsAlias: {type: boolean}
    AuditEntry:
      type: object
      required: [id, at, who, address, action, subject, outcome]
      properties:
        id: {type: integer}
        at: {type: string, format: date-time}
        who: {type: string, description: "The name of a token"}
        address: {type: string}
        action: {type: string}
        subject: {type: string}
        outcome: {type: string, description: "done, or why not"}
    Page:
      type: object
      required: [calls, next]
      properties:
        calls: {type: array, items: {$ref: "#/components/schemas/Summary"}}
        next: {type: [string, "null"]}
    Summary:
      type: object
      required: [id, kind, caller, target, started, ended, outcome, reason, urgency, transmissions, losses]
      properties:
        id: {type: string}
        kind: {type: string, enum: [group, private, alert]}
        caller: {anyOf: [{$ref: "#/components/schemas/Party"}, {type: "null"}]}
        target: {anyOf: [{$ref: "#/components/schemas/Party"}, {type: "null"}]}
        started: {type: string, format: date-time}
        ended: {type: [string, "null"], format: date-time}
        outcome: {type: string, enum: [in-progress, completed, failed, interrupted]}
        reason: {type: [string, "null"]}
        urgency: {$ref: "#/components/schemas/Urgency"}
        transmissions: {type: integer}
        losses: {type: integer}
    Transmission:
      type: object
      required: [started, talker, side, waited, length, losses]
      properties:
        started: {type: string, format: date-time}
        talker: {anyOf: [{$ref: "#/components/schemas/Party"}, {type: "null"}]}
        side: {type: string, description: "A radio system, or MCPTT"}
        waited: {type: [integer, "null"], description: "Milliseconds until it had the floor"}
        length: {type: [integer, "null"], description: "Milliseconds"}
        losses: {type: array, items: {type: string}}
    Event:
      description: An arrow of the ladder, or a note if from equals to
      type: object
      required: [time, layer, from, to, label, reason, message]
      properties:
        time: {type: string, format: date-time}
        layer: {type: string, enum: [sip, floor, radio, call]}
        from: {type: string}
        to: {type: string}
        label: {type: string}
        reason: {type: [string, "null"]}
        message: {type: [string, "null"], description: "A SIP message, with its secrets masked"}
    Record:
      type: object
      required: [summary, transmissions, ladder]
      properties:
        summary: {$ref: "#/components/schemas/Summary"}
        transmissions: {type: array, items: {$ref: "#/components/schemas/Transmission"}}
        ladder: {type: array, items: {$ref: "#/components/schemas/Event"}}
