# An analog repeater on a group of an MCPTT system. See docs/adapters/usrp.md.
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
  repeater:
    adapter: usrp
    listen: udp://127.0.0.1:34001         # the repeater sends its audio here
    peer: udp://127.0.0.1:32001           # and takes ours here
    talker: sip:repeater@lmr.example.org  # who phones see: USRP does not say who talks

groups:
  - id: sip:fire1@mcptt.example.com
    talkgroups: {repeater: 1}             # one channel, so one group; the number is not sent
