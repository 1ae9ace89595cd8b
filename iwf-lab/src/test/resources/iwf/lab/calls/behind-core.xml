<?xml version="1.0" encoding="UTF-8"?>
<!-- An MCPTT server behind a SIP core: it takes a client's authorisation, affiliations and call. With "hang_up", it ends the call. -->
<scenario name="MCPTT server behind a SIP core">
  <Global variables="hang_up"/>
  <recv request="PUBLISH" optional="true" next="publish">
    <action>
      <ereg search_in="hdr" header="P-Asserted-Identity:" regexp="sip:gw1@mcptt.example.com" check_it="true" assign_to="x"/>
      <ereg search_in="hdr" header="Expires:" regexp="[0-9]+" check_it="true" assign_to="expires"/>
    </action>
  </recv>
  <recv request="SUBSCRIBE" optional="true" next="subscribe" rrs="true">
    <action>
      <ereg search_in="hdr" header="From:" regexp=".*" assign_to="client"/>
      <ereg search_in="body" regexp="urn:uuid:[0-9a-f-]+" check_it="true" assign_to="client_id"/>
    </action>
  </recv>
  <recv request="INVITE" rrs="true">
    <action>
      <ereg search_in="hdr" header="From:" regexp=".*" assign_to="client"/>
      <ereg search_in="hdr" header="Record-Route:" regexp=";lr" check_it="true" assign_to="x"/>
      <ereg search_in="body" regexp="a=rtpmap:([0-9]+) AMR-WB/16000" check_it="true" assign_to="x,type"/>
      <ereg search_in="body" regexp="m=application ([0-9]+) udp MCPTT" check_it="true" assign_to="x,floor"/>
      <ereg search_in="body" regexp="mcpttURI.sip:fire1@mcptt.example.com" check_it="true" assign_to="x"/>
    </action>
  </recv>
  <send retrans="500"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_Record-Route:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Contact: <sip:call1@[local_ip]:[local_port]>;+g.3gpp.mcptt;isfocus
    Content-Type: application/sdp
    Content-Length: [len]

    v=0
    o=- 1 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [local_ip]
    t=0 0
    m=audio [speech_port] RTP/AVP [$type]
    i=speech
    a=rtpmap:[$type] AMR-WB/16000/1
    m=application [floor_port] udp MCPTT
    a=fmtp:MCPTT mc_priority=1
  ]]></send>
  <recv request="ACK">
    <action>
      <ereg search_in="hdr" header="To:" regexp=".*" assign_to="server"/>
      <log message="connected [$floor]"/>
    </action>
  </recv>
  <nop test="hang_up" next="hang_up"/>
  <recv request="BYE" next="ok">
    <action><log message="released"/></action>
  </recv>

  <label id="hang_up"/>
  <send retrans="500"><![CDATA[
    BYE [next_url] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
    [routes]
    Max-Forwards: 70
    From:[$server]
    To:[$client]
    [last_Call-ID:]
    CSeq: 1 BYE
    Content-Length: 0
  ]]></send>
  <recv response="200" next="end">
    <action><log message="released"/></action>
  </recv>

  <label id="publish"/>
  <send next="end"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    SIP-ETag: [pid]-[call_number]
    Expires: [$expires]
    Content-Length: 0
  ]]></send>

  <label id="subscribe"/>
  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_Record-Route:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Contact: <sip:server@[local_ip]:[local_port]>
    Expires: 4294967295
    Content-Length: 0
  ]]></send>
  <send retrans="500"><![CDATA[
    NOTIFY [next_url] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
    [routes]
    Max-Forwards: 70
    From: <sip:server@mcptt.example.com>;tag=[pid]-[call_number]
    To:[$client]
    [last_Call-ID:]
    CSeq: 1 NOTIFY
    Contact: <sip:server@[local_ip]:[local_port]>
    Event: presence
    Subscription-State: active;expires=4294967295
    Content-Type: application/pidf+xml
    Content-Length: [len]

    <presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:p="urn:3gpp:ns:mcpttPresInfo:1.0" entity="sip:gw1@mcptt.example.com">
    <tuple id="[$client_id]"><status>
    <p:affiliation group="sip:fire1@mcptt.example.com" status="affiliated"/>
    <p:affiliation group="sip:fire2@mcptt.example.com" status="affiliated"/>
    </status></tuple>
    </presence>
  ]]></send>
  <!-- A refresh can overtake the answer to the NOTIFY. -->
  <label id="refresh"/>
  <recv response="200" optional="true" next="refresh">
    <action><log message="notified"/></action>
  </recv>
  <recv request="SUBSCRIBE">
    <action><ereg search_in="hdr" header="Expires:" regexp="^ *0$" assign_to="last"/></action>
  </recv>
  <nop test="last" next="ok"/>
  <send next="refresh"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    [last_Expires:]
    Content-Length: 0
  ]]></send>

  <label id="ok"/>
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
