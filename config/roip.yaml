# Three donor radios, one on each kind of link. See docs/adapters/roip.md.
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
  fire:                                   # bare RTP, sent only while a radio talks
    adapter: roip
    listen: udp://127.0.0.1:5004
    peer: udp://127.0.0.1:5006
    lead_in: 200ms                        # time for the donor radio to key up
  ems:                                    # a multicast group with a stream that never stops
    adapter: roip
    link: multicast
    group: udp://239.1.2.3:5008
    interface: 127.0.0.1
    codec: pcma
    keying: voice
    voice_level: -40                      # dBFS; above the idle channel's hiss
  bridge:                                 # a standing SIP call (BSI), keyed by voice
    adapter: roip
    link: sip
    listen: udp://127.0.0.1:5064
    peer: udp://127.0.0.1:5066
    call: radio1                          # without this, the gateway waits for the box to call

groups:                                   # one each; the numbers are not sent
  - {id: "sip:fire1@mcptt.example.com", talkgroups: {fire: 1}}
  - {id: "sip:ems@mcptt.example.com", talkgroups: {ems: 1}}
  - {id: "sip:mutual-aid@mcptt.example.com", talkgroups: {bridge: 1}}
