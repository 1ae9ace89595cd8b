<?xml version="1.0" encoding="UTF-8"?>
<!-- A SIP core passes a client's REGISTER on, and logs the answer. Keys: public, info, and its length. -->
<scenario name="Third-party REGISTER">
  <send retrans="500"><![CDATA[
    REGISTER sip:iwf@lmr.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:scscf@ims.example.com>;tag=[pid]
    To: <[public]>
    Call-ID: [call_id]
    CSeq: 1 REGISTER
    Contact: <sip:scscf@[local_ip]:[local_port]>
    Expires: 600
    Content-Type: message/sip
    Content-Length: [len]

    REGISTER sip:ims.example.com SIP/2.0
    Via: SIP/2.0/UDP 192.0.2.7;branch=z9hG4bK-ue
    From: <[public]>;tag=ue
    To: <[public]>
    Call-ID: ue
    CSeq: 2 REGISTER
    Contact: <sip:ue@192.0.2.7>;+g.3gpp.mcptt
    Content-Type: application/vnd.3gpp.mcptt-info+xml
    Content-Length: [length]

    [info]
  ]]></send>
  <recv response="400" optional="true" next="end">
    <action>
      <ereg search_in="msg" regexp=".*" assign_to="whole"/>
      <log message="begin"/><log message="[$whole]"/><log message="end"/>
    </action>
  </recv>
  <recv response="403" optional="true" next="end">
    <action>
      <ereg search_in="msg" regexp=".*" assign_to="whole"/>
      <log message="begin"/><log message="[$whole]"/><log message="end"/>
    </action>
  </recv>
  <recv response="486" optional="true" next="end">
    <action>
      <ereg search_in="msg" regexp=".*" assign_to="whole"/>
      <log message="begin"/><log message="[$whole]"/><log message="end"/>
    </action>
  </recv>
  <recv response="200">
    <action>
      <ereg search_in="msg" regexp=".*" assign_to="whole"/>
      <log message="begin"/><log message="[$whole]"/><log message="end"/>
    </action>
  </recv>

  <label id="end"/>
  <nop/>
</scenario>
