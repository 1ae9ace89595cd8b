# A gateway for node/tour.js. Its keys are described in docs/adapters/websocket.md and docs/configuration.md.
version: 1

gateway:
  domain: lmr.example.org

sip:
  listen: udp://127.0.0.1:5060

media:
  address: 127.0.0.1
  ports: 20000-20999

mcptt:
  county:
    address: udp://127.0.0.1:5070
    domain: mcptt.example.com
    controlling: sip:server@mcptt.example.com

radios:
  vendor:
    adapter: websocket
    listen: ws://127.0.0.1:8765           # beyond this machine, use wss://
    token: ${IWF_TOKEN}
    codec: pcm-8k
    # Only what the client does. The gateway works around the rest.
    features: [talker-id, affiliation, alarms, location, tells-talker,
               half-duplex-calls, caller-talks-first, automatic-answer]

groups:
  - id: sip:ems@lmr.example.org
    talkgroups: {vendor: 7}
    members:
      - {id: "sip:dispatch@mcptt.example.com", affiliated: always}

users:
  - id: sip:engine5@lmr.example.org
    units: {vendor: 51}
    organization: County Fire
    may: [emergency, adhoc-alert, cancel-adhoc-alert]
  - id: sip:dispatch@mcptt.example.com
    units: {vendor: 1000}
    tags: [fire, north]
    may: [emergency, locate]
