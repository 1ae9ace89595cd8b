# A conventional P25 base station on a group of an MCPTT system. See docs/adapters/p25-dfsi.md.
version: 1
gateway: {domain: lmr.example.org}
sip: {listen: ["udp://127.0.0.1:5060", "tcp://127.0.0.1:5060"]}
media: {address: 127.0.0.1, ports: 20000-20999}

mcptt:
  county:
    address: udp://127.0.0.1:5070
    domain: mcptt.example.com
    controlling: sip:controlling@mcptt.example.com

radios:
  station:
    adapter: p25-dfsi
    listen: udp://127.0.0.1:7001          # control; voice takes a port of media.ports
    peer: udp://127.0.0.1:7000            # the station's control port
    nac: 293                              # network access code, in hexadecimal

groups:
  - id: sip:fire1@mcptt.example.com
    talkgroups: {station: 1}              # one channel, so one group

users:
  - {id: "sip:engine5@lmr.example.org", units: {station: 51}}
  - {id: "sip:dispatch@mcptt.example.com", units: {station: 1000}}   # what radios show for this phone
