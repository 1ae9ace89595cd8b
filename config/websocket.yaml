# A radio system that another program speaks for. See docs/adapters/websocket.md.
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
  vendor:
    adapter: websocket
    listen: ws://127.0.0.1:8765           # off this machine, use wss:// with a certificate
    token: ${IWF_TOKEN}                   # 16 characters or more
    codec: pcm-8k

groups:
  - id: sip:fire1@mcptt.example.com
    talkgroups: {vendor: 7}
