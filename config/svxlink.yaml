# A SvxLink reflector on an MCPTT group. Every key is described in docs/adapters/svxlink.md.
# Set IWF_PASSWORD to the password that the reflector has for our callsign.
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
    controlling: sip:controlling@mcptt.example.com

radios:
  analog:
    adapter: svxlink
    peer: tcp://127.0.0.1:5300            # audio uses UDP to the same port
    callsign: GATEWAY
    password: ${IWF_PASSWORD}
    nodes:                                # optional: phones then see which node talks
      - {callsign: NORTH, unit: 1}

groups:
  - id: sip:fire1@mcptt.example.com
    talkgroups: {analog: 1}               # a reflector has one channel

users:
  - id: sip:north-repeater@lmr.example.org
    units: {analog: 1}
