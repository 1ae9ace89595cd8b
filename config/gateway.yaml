# A gateway between one MCPTT system, a P25 system and an analog repeater, all on this machine.
# Every key is described in docs/configuration.md. Check a file with: ./iwf check FILE
version: 1

gateway:
  domain: lmr.example.org                 # radios, and the groups that we define, live here

sip:
  listen: [udp://127.0.0.1:5060, tcp://127.0.0.1:5060]

media:
  address: 127.0.0.1                      # MCPTT servers send voice here
  ports: 20000-20999

admin:
  listen: http://127.0.0.1:8080           # the console, the API, health and metrics

mcptt:
  county:
    address: udp://127.0.0.1:5070
    domain: mcptt.example.com
    controlling: sip:controlling@mcptt.example.com
    participating: sip:participating@mcptt.example.com

radios:
  p25:
    adapter: p25-issi
    listen: udp://127.0.0.1:5062
    rfss: f3.001.00001.p25dr              # the gateway's name on the ISSI
    home: f1.002.00002.p25dr              # the RFSS that owns the talkgroups and units
    peer: udp://127.0.0.1:4123
  repeater:
    adapter: usrp
    listen: udp://127.0.0.1:34001
    peer: udp://127.0.0.1:32001

groups:
  # The county's group: its server decides who talks.
  - id: sip:fire1@mcptt.example.com
    name: Fire dispatch
    talkgroups: {p25: 1}

  # Our group: the gateway decides who talks, and invites the members.
  - id: sip:ems@lmr.example.org
    name: EMS
    talkgroups: {repeater: 1}
    members:
      - sip:alice@mcptt.example.com
      - id: sip:dispatch@mcptt.example.com
        priority: 10                      # may interrupt a talker
        affiliated: always

# Optional: a radio with no entry is known by its unit id.
users:
  - id: sip:engine5@lmr.example.org
    name: Engine 5
    organization: County Fire             # sent with its alerts
    tags: [fire, north]                   # what an ad hoc alert's criteria are matched against
    units: {p25: 51}
    aliases: [sip:command@lmr.example.org]   # a private call to this role reaches Engine 5
    forwarding:
      when: no-answer                     # also when the radio is off the air
      after: 15s
      to: sip:dispatch@mcptt.example.com
  - id: sip:dispatch@mcptt.example.com
    name: Dispatch
    units: {p25: 1000}                    # what radios show when this phone talks, and dial to call it
    # This list replaces the default, which is [emergency].
    may: [emergency, cancel-emergency, set-forwarding]
