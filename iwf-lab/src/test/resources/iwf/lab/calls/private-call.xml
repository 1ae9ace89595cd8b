<?xml version="1.0" encoding="UTF-8"?>
<!-- A server calls a radio, logs the answers, and hangs up. Keys: focus, type, callee, mode, floor, ext, parts. -->
<scenario name="MCPTT private call">
  <send retrans="500"><![CDATA[
    INVITE sip:iwf@lmr.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=z9hG4bK-invite-[pid]
    Max-Forwards: 70
    From: <sip:server@mcptt.example.com>;tag=[pid]
    To: <sip:iwf@lmr.example.org>
    Call-ID: [call_id]
    CSeq: 1 INVITE
    Contact: <sip:call@[local_ip]:[local_port]>;+g.3gpp.mcptt[focus]
    Answer-Mode: [mode]
    Accept-Contact: *;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";require;explicit
    P-Asserted-Identity: <sip:phone@ims.example.com>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Content-Type: multipart/mixed;boundary=b
    Content-Length: [len]

    --b
    Content-Type: application/sdp

    v=0
    o=- 1 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [local_ip]
    t=0 0
    m=audio [media_port] RTP/AVP 96
    a=rtpmap:96 AMR-WB/16000/1
    [floor]

    --b
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <session-type>[type]</session-type>
    [callee]<mcptt-calling-user-id type="Normal"><mcpttURI>sip:dispatch@mcptt.example.com</mcpttURI></mcptt-calling-user-id>
    <anyExt>[ext]</anyExt>
    </mcptt-Params></mcpttinfo>[parts]
    --b--
  ]]></send>
  <recv response="100" optional="true"/>
  <recv response="180" optional="true">
    <action>
      <ereg search_in="msg" regexp=".*" assign_to="whole"/>
      <log message="begin"/><log message="[$whole]"/><log message="end"/>
    </action>
  </recv>
  <recv response="403" optional="true" next="refused">
    <action>
      <ereg search_in="msg" regexp=".*" assign_to="whole"/>
      <log message="begin"/><log message="[$whole]"/><log message="end"/>
    </action>
  </recv>
  <recv response="480" optional="true" next="refused">
    <action>
      <ereg search_in="msg" regexp=".*" assign_to="whole"/>
      <log message="begin"/><log message="[$whole]"/><log message="end"/>
    </action>
  </recv>
  <recv response="606" optional="true" next="refused">
    <action>
      <ereg search_in="msg" regexp=".*" assign_to="whole"/>
      <log message="begin"/><log message="[$whole]"/><log message="end"/>
    </action>
  </recv>
  <recv response="200" rrs="true">
    <action>
      <ereg search_in="msg" regexp=".*" assign_to="whole"/>
      <log message="begin"/><log message="[$whole]"/><log message="end"/>
    </action>
  </recv>
  <send><![CDATA[
    ACK [next_url] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:server@mcptt.example.com>;tag=[pid]
    To: <sip:iwf@lmr.example.org>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 1 ACK
    Content-Length: 0
  ]]></send>
  <send retrans="500"><![CDATA[
    BYE [next_url] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:server@mcptt.example.com>;tag=[pid]
    To: <sip:iwf@lmr.example.org>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 2 BYE
    Content-Length: 0
  ]]></send>
  <recv response="200" next="end"/>

  <label id="refused"/>
  <send><![CDATA[
    ACK sip:iwf@lmr.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=z9hG4bK-invite-[pid]
    Max-Forwards: 70
    From: <sip:server@mcptt.example.com>;tag=[pid]
    To: <sip:iwf@lmr.example.org>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 1 ACK
    Content-Length: 0
  ]]></send>

  <label id="end"/>
  <nop/>
</scenario>
