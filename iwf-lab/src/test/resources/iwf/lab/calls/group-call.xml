<?xml version="1.0" encoding="UTF-8"?>
<!-- A user calls a group of the gateway's, logs the answers and any INFO, and hangs up. Keys: group, user, and the
     indicators of the INVITE (first) and of two re-INVITEs (second, third), which are sent if "changes" is set. -->
<scenario name="MCPTT group call">
  <Global variables="changes"/>
  <send retrans="500"><![CDATA[
    INVITE sip:iwf@lmr.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=z9hG4bK-[pid]-1
    Max-Forwards: 70
    From: <sip:server@mcptt.example.com>;tag=[pid]
    To: <sip:iwf@lmr.example.org>
    Call-ID: [call_id]
    CSeq: 1 INVITE
    Contact: <sip:call@[local_ip]:[local_port]>;+g.3gpp.mcptt
    Accept-Contact: *;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";require;explicit
    Recv-Info: g.3gpp.mcptt-info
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
    m=application [floor_port] udp MCPTT

    --b
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <session-type>prearranged</session-type>
    <mcptt-request-uri type="Normal"><mcpttURI>sip:[group]@lmr.example.org</mcpttURI></mcptt-request-uri>
    <mcptt-calling-user-id type="Normal"><mcpttURI>sip:[user]@mcptt.example.com</mcpttURI></mcptt-calling-user-id>[first]
    </mcptt-Params></mcpttinfo>
    --b--
  ]]></send>
  <recv response="100" optional="true"/>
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
  <recv response="486" optional="true" next="refused">
    <action>
      <ereg search_in="msg" regexp=".*" assign_to="whole"/>
      <log message="begin"/><log message="[$whole]"/><log message="end"/>
    </action>
  </recv>
  <recv response="200" rrs="true" test="pending" next="info">
    <action>
      <ereg search_in="hdr" header="Warning:" regexp="(111|149) " assign_to="pending"/>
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
  <nop test="changes" next="changes"/>
  <nop next="bye"/>

  <label id="info"/>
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
  <recv request="INFO">
    <action>
      <ereg search_in="msg" regexp=".*" assign_to="whole"/>
      <log message="begin"/><log message="[$whole]"/><log message="end"/>
    </action>
  </recv>
  <send next="bye"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>

  <label id="changes"/>
  <send retrans="500"><![CDATA[
    INVITE [next_url] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=z9hG4bK-[pid]-2
    Max-Forwards: 70
    From: <sip:server@mcptt.example.com>;tag=[pid]
    To: <sip:iwf@lmr.example.org>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 2 INVITE
    Contact: <sip:call@[local_ip]:[local_port]>;+g.3gpp.mcptt
    Accept-Contact: *;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";require;explicit
    Recv-Info: g.3gpp.mcptt-info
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
    m=application [floor_port] udp MCPTT

    --b
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <session-type>prearranged</session-type>
    <mcptt-request-uri type="Normal"><mcpttURI>sip:[group]@lmr.example.org</mcpttURI></mcptt-request-uri>
    <mcptt-calling-user-id type="Normal"><mcpttURI>sip:[user]@mcptt.example.com</mcpttURI></mcptt-calling-user-id>[second]
    </mcptt-Params></mcpttinfo>
    --b--
  ]]></send>
  <recv response="100" optional="true"/>
  <recv response="403" optional="true" next="second_refused">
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
  <send next="again"><![CDATA[
    ACK [next_url] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:server@mcptt.example.com>;tag=[pid]
    To: <sip:iwf@lmr.example.org>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 2 ACK
    Content-Length: 0
  ]]></send>

  <label id="second_refused"/>
  <send><![CDATA[
    ACK [next_url] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=z9hG4bK-[pid]-2
    Max-Forwards: 70
    From: <sip:server@mcptt.example.com>;tag=[pid]
    To: <sip:iwf@lmr.example.org>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 2 ACK
    Content-Length: 0
  ]]></send>

  <label id="again"/>
  <send retrans="500"><![CDATA[
    INVITE [next_url] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=z9hG4bK-[pid]-3
    Max-Forwards: 70
    From: <sip:server@mcptt.example.com>;tag=[pid]
    To: <sip:iwf@lmr.example.org>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 3 INVITE
    Contact: <sip:call@[local_ip]:[local_port]>;+g.3gpp.mcptt
    Accept-Contact: *;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";require;explicit
    Recv-Info: g.3gpp.mcptt-info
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
    m=application [floor_port] udp MCPTT

    --b
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <session-type>prearranged</session-type>
    <mcptt-request-uri type="Normal"><mcpttURI>sip:[group]@lmr.example.org</mcpttURI></mcptt-request-uri>
    <mcptt-calling-user-id type="Normal"><mcpttURI>sip:[user]@mcptt.example.com</mcpttURI></mcptt-calling-user-id>[third]
    </mcptt-Params></mcpttinfo>
    --b--
  ]]></send>
  <recv response="100" optional="true"/>
  <recv response="403" optional="true" next="third_refused">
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
  <send next="bye"><![CDATA[
    ACK [next_url] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:server@mcptt.example.com>;tag=[pid]
    To: <sip:iwf@lmr.example.org>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 3 ACK
    Content-Length: 0
  ]]></send>

  <label id="third_refused"/>
  <send><![CDATA[
    ACK [next_url] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=z9hG4bK-[pid]-3
    Max-Forwards: 70
    From: <sip:server@mcptt.example.com>;tag=[pid]
    To: <sip:iwf@lmr.example.org>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 3 ACK
    Content-Length: 0
  ]]></send>

  <label id="bye"/>
  <send retrans="500"><![CDATA[
    BYE [next_url] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:server@mcptt.example.com>;tag=[pid]
    To: <sip:iwf@lmr.example.org>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 4 BYE
    Content-Length: 0
  ]]></send>
  <recv response="200" next="end"/>

  <label id="refused"/>
  <send><![CDATA[
    ACK sip:iwf@lmr.example.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=z9hG4bK-[pid]-1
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
