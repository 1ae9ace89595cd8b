# A gateway that attaches to an MCPTT system as a set of clients, with all protection on.
# See docs/gateway-ue.md. The system's operator gives you the key material. To try this file without it:
#   ./iwf keys create config/kms kms.example.com
#   ./iwf keys issue config/kms config/keys sip:gw1@mcptt.example.com sip:e5@mcptt.example.com
#   ./iwf keys gmk config/kms config/keys fire1 sip:gw1@mcptt.example.com
#   ./iwf check config/gateway-ue.yaml
version: 1

gateway:
  domain: lmr.example.org                 # our own names, which that system never sees

sip:
  listen: [udp://127.0.0.1:5060, tcp://127.0.0.1:5060]

media:
  address: 127.0.0.1
  ports: 20000-20999

admin:
  listen: http://127.0.0.1:8080

keys: keys                                # the KMS's certificate, and a key set for each account

mcptt:
  county:
    address: tcp://127.0.0.1:5070         # its SIP core
    domain: mcptt.example.com
    participating: sip:iwf@mcptt.example.com
    protect: all
    gateway_ue:
      gateway:                            # affiliates, and carries every radio's group calls
        mcptt_id: sip:gw1@mcptt.example.com
        access_token_file: tokens/gw1     # another program keeps it fresh. Or, with oauth below:
        # refresh_token_file: tokens/gw1.refresh
        # password_file: tokens/gw1.password     # if the SIP core challenges
      fronts:                             # radios that phones can call, and that alert in their own names
        - user: sip:engine5@lmr.example.org
          mcptt_id: sip:e5@mcptt.example.com
          access_token_file: tokens/e5
      # oauth:
      #   token_endpoint: https://idms.example.com/token
      #   client_id: iwf

radios:
  p25:
    adapter: p25-issi
    listen: udp://127.0.0.1:5062
    rfss: f3.001.00001.p25dr
    home: f1.002.00002.p25dr
    peer: udp://127.0.0.1:4123

groups:
  - id: sip:fire1@mcptt.example.com
    name: Fire dispatch
    talkgroups: {p25: 1}
    gmk: {message_file: keys/fire1.gw1@mcptt.example.com.mikey}

users:
  - id: sip:engine5@lmr.example.org
    name: Engine 5
    units: {p25: 51}
  - id: sip:dispatch@mcptt.example.com
    name: Dispatch
    units: {p25: 1000}
