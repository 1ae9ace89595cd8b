# yaml-language-server: $schema=gateway.schema.json
# One repeater on one group of an MCPTT system. It runs as it is, and reaches only this machine.
# Put in your own addresses, then run: iwf check FILE. Every key is in docs/configuration.md.
version: 1

gateway:
  domain: lmr.example.org                 # radios get their identities here
  state: state                            # what must survive a restart

sip:
  listen: [udp://127.0.0.1:5060, tcp://127.0.0.1:5060]

media:
  address: 127.0.0.1                      # the address at which the MCPTT server reaches us
  ports: 20000-20999

admin:
  listen: http://127.0.0.1:8080           # for watching the gateway, from this machine only

mcptt:
  county:                                 # ask the MCPTT system's operator for these four
    address: udp://127.0.0.1:5070
    domain: mcptt.example.com
    controlling: sip:controlling@mcptt.example.com
    participating: sip:participating@mcptt.example.com

radios:
  repeater:
    adapter: usrp                         # docs/adapters.md has the others
    listen: udp://127.0.0.1:34001         # the repeater sends its audio here
    peer: udp://127.0.0.1:32001           # and takes ours here

groups:
  - id: sip:fire1@mcptt.example.com
    name: Fire dispatch
    talkgroups: {repeater: 1}

# Optional: names for radios, from a spreadsheet. See docs/rosters.md.
# users:
#   - file: radios.csv
