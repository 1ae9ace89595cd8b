<?xml version="1.0" encoding="UTF-8"?>
<!-- An MCPTT server invites the gateway to a call on fire2, and refreshes it. With "stay", the gateway ends it. -->
<scenario name="MCPTT controlling function">
  <Global variables="stay"/>
  <send retrans="500"><![CDATA[
    INVITE [callee] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:server@mcptt.example.com>;tag=[pid]
    To: <[callee]>
    Call-ID: [call_id]
    CSeq: 1 INVITE
    Contact: <sip:call2@[local_ip]:[local_port];transport=[transport]>;+g.3gpp.mcptt;isfocus
    Accept-Contact: *;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";require;explicit
    P-Asserted-Identity: <sip:server@mcptt.example.com>
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
    Supported: timer
    Session-Expires: 1800
    Content-Type: multipart/mixed;boundary=b
    Content-Length: [len]

    --b
    Content-Type: application/sdp

    v=0
    o=- 1 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [local_ip]
    t=0 0
    m=audio [speech_port] RTP/AVP 104
    i=speech
    a=rtpmap:104 AMR-WB/16000/1
    a=fmtp:104 octet-align=1
    m=application [floor_port] udp MCPTT
    a=fmtp:MCPTT mc_priority=3

    --b
    Content-Type: application/vnd.3gpp.mcptt-info+xml

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
    <session-type>prearranged</session-type>
    <mcptt-request-uri type="Normal"><mcpttURI>[callee]</mcpttURI></mcptt-request-uri>
    <mcptt-calling-user-id type="Normal"><mcpttURI>sip:dispatch@mcptt.example.com</mcpttURI></mcptt-calling-user-id>
    <mcptt-calling-group-id type="Normal"><mcpttURI>sip:fire2@mcptt.example.com</mcpttURI></mcptt-calling-group-id>
    </mcptt-Params></mcpttinfo>
    --b--
  ]]></send>
  <recv response="100" optional="true"/>
  <recv response="200" rrs="true">
    <action>
      <ereg search_in="hdr" header="Session-Expires:" regexp="1800;refresher=uas" check_it="true" assign_to="x"/>
      <ereg search_in="hdr" header="Require:" regexp="timer" check_it="true" assign_to="x"/>
      <ereg search_in="body" regexp="a=fmtp:104 [^m]*octet-align=1" check_it="true" assign_to="x"/>
      <ereg search_in="body" regexp="m=audio ([0-9]+) RTP/AVP 104" check_it="true" assign_to="x,speech"/>
      <ereg search_in="body" regexp="m=application ([0-9]+) udp MCPTT" check_it="true" assign_to="x,floor"/>
    </action>
  </recv>
  <send><![CDATA[
    ACK [next_url] SIP/2.0
    [routes]
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:server@mcptt.example.com>;tag=[pid]
    To: <[callee]>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 1 ACK
    Content-Length: 0
  ]]></send>
  <send retrans="500"><![CDATA[
    UPDATE [next_url] SIP/2.0
    [routes]
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:server@mcptt.example.com>;tag=[pid]
    To: <[callee]>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 2 UPDATE
    Contact: <sip:call2@[local_ip]:[local_port];transport=[transport]>;+g.3gpp.mcptt;isfocus
    Supported: timer
    Session-Expires: 900;refresher=uas
    Content-Length: 0
  ]]></send>
  <recv response="200" test="stay" next="stay">
    <action>
      <ereg search_in="hdr" header="Session-Expires:" regexp="900;refresher=uas" check_it="true" assign_to="x"/>
      <log message="answered [$speech] [$floor]"/>
    </action>
  </recv>
  <send retrans="500"><![CDATA[
    BYE [next_url] SIP/2.0
    [routes]
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:server@mcptt.example.com>;tag=[pid]
    To: <[callee]>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 3 BYE
    Content-Length: 0
  ]]></send>
  <recv response="200" next="end"/>

  <label id="stay"/>
  <recv request="BYE"/>
  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>

  <label id="end"/>
  <nop/>
  <Reference variables="x"/>
</scenario>
