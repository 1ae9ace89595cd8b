# A DMR network on an MCPTT group. Every key is described in docs/adapters/dmr-homebrew.md.
# Set IWF_PASSWORD to the master's password.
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

vocoders:
  chips:                                  # not needed between DMR systems alone
    vocoder: ambeserver
    servers: [udp://127.0.0.1:2460, udp://127.0.0.1:2461]   # one for each time slot

radios:
  dmr:
    adapter: dmr-homebrew
    role: peer                            # or master, without peer, id and callsign
    listen: udp://127.0.0.1:62032
    peer: udp://127.0.0.1:62031
    id: 312000                            # the repeater id that the master knows us by
    callsign: GATEWAY
    password: ${IWF_PASSWORD}
    slots:                                # every other talkgroup is on slot 2
      - {talkgroup: 201, slot: 1}

groups:
  - id: sip:fire1@mcptt.example.com
    talkgroups: {dmr: 201}

users:
  - id: sip:dispatch@mcptt.example.com
    name: Dispatch                        # radios show this as the talker alias
    units: {dmr: 1000}                    # and call this id to reach the phone
