# The gateway in both of its ISSI roles, with every peer on this machine.
# The keys are described in docs/adapters/p25-issi.md. Check a file with: ./iwf check FILE
version: 1

gateway:
  domain: lmr.example.org

sip:
  listen: [udp://127.0.0.1:5060]

media:
  address: 127.0.0.1
  ports: 20000-20999                      # ISSI voice takes its ports from here too

mcptt:
  county:
    address: udp://127.0.0.1:5070
    domain: mcptt.example.com
    controlling: sip:controlling@mcptt.example.com

radios:
  # The city's P25 system owns its talkgroups, and we join them.
  city:
    adapter: p25-issi
    listen: udp://127.0.0.1:5062
    rfss: f3.001.00001.p25dr              # our name: RFSS, system and WACN ids in hexadecimal
    home: f1.002.00002.p25dr
    peer: udp://127.0.0.1:4123

  # These talkgroups are ours, and other systems join them.
  shared:
    adapter: p25-issi
    role: home
    listen: udp://127.0.0.1:5064
    rfss: 01.0a1.00003.p25dr              # so talkgroup 7 is group 000030a10007
    serving:
      - {rfss: f2.001.00001.p25dr, peer: "udp://127.0.0.1:4312"}   # a neighbour's trunked system
      - {rfss: f4.001.00001.p25dr, peer: "udp://127.0.0.1:4234"}   # a console system

groups:
  - id: sip:fire1@mcptt.example.com
    name: Fire dispatch
    talkgroups: {city: 1}
  - id: sip:mutual-aid@lmr.example.org
    name: Mutual aid
    talkgroups: {shared: 7}
    members: [sip:dispatch@mcptt.example.com]

users:
  - id: sip:engine5@lmr.example.org
    units: {city: 51, shared: 51}
  - id: sip:dispatch@mcptt.example.com
    units: {city: 1000, shared: 1000}     # what radios show when this phone talks
