<?xml version="1.0" encoding="UTF-8"?>
<!-- An MCPTT server that owns fire1: it takes probes, affiliations and a call. Each failed check fails SIPp. -->
<scenario name="MCPTT server">
  <recv request="OPTIONS" optional="true" next="ok"/>
  <recv request="PUBLISH" optional="true" next="publish">
    <action>
      <ereg search_in="hdr" header="Event:" regexp="^ *presence$" check_it="true" assign_to="x"/>
      <ereg search_in="hdr" header="Expires:" regexp="^ *(4294967295|0)$" check_it="true" assign_to="x,expires"/>
      <ereg search_in="body" regexp="entity=.sip:fire[12]@mcptt.example.com" check_it="true" assign_to="x"/>
    </action>
  </recv>
  <recv request="SUBSCRIBE" optional="true" next="subscribe" rrs="true">
    <action>
      <ereg search_in="hdr" header="Expires:" regexp="^ *4294967295$" check_it="true" assign_to="x"/>
      <ereg search_in="hdr" header="To:" regexp=";tag=" assign_to="forgotten"/>
      <ereg search_in="hdr" header="From:" regexp=".*" assign_to="subscriber"/>
      <ereg search_in="body" regexp="sip:fire[12]@mcptt.example.com" check_it="true" assign_to="group"/>
    </action>
  </recv>
  <recv request="INVITE">
    <action>
      <ereg search_in="msg" regexp="^INVITE sip:server@mcptt.example.com SIP/2.0" check_it="true" assign_to="x"/>
      <ereg search_in="msg" regexp="Accept-Contact: \*;\+g.3gpp.mcptt;require;explicit" check_it="true" assign_to="x"/>
      <ereg search_in="hdr" header="P-Asserted-Service:" regexp="urn:urn-7:3gpp-service.ims.icsi.mcptt" check_it="true" assign_to="x"/>
      <ereg search_in="msg" regexp="isfocus" check_it_inverse="true" assign_to="x"/>
      <ereg search_in="body" regexp="a=rtpmap:([0-9]+) AMR-WB/16000" check_it="true" assign_to="x,type"/>
      <ereg search_in="body" regexp="a=fmtp:MCPTT [a-z_=0-9;]*mc_implicit_request" check_it="true" assign_to="x"/>
      <ereg search_in="body" regexp="session-type.prearranged" check_it="true" assign_to="x"/>
      <ereg search_in="body" regexp="mcptt-request-uri type=.Normal..[[:space:]]*.mcpttURI.sip:fire1@mcptt.example.com" check_it="true" assign_to="x"/>
      <ereg search_in="body" regexp="mcptt-calling-user-id type=.Normal..[[:space:]]*.mcpttURI.sip:engine5@lmr.example.org" check_it="true" assign_to="x"/>
      <ereg search_in="body" regexp="m=application ([0-9]+) udp MCPTT" check_it="true" assign_to="x,floor"/>
      <log message="offered [$type] [$floor]"/>
    </action>
  </recv>
  <send retrans="500"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Contact: <sip:call1@[local_ip]:[local_port];transport=[transport]>;+g.3gpp.mcptt;isfocus
    Require: timer
    Session-Expires: 1800;refresher=uac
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
    a=fmtp:[$type] octet-align=[aligned];mode-set=0,1
    m=application [floor_port] udp MCPTT
    a=fmtp:MCPTT mc_priority=1;mc_granted;mc_implicit_request
  ]]></send>
  <recv request="ACK"/>
  <recv request="BYE" next="ok">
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

  <label id="forgotten"/>
  <send next="end"><![CDATA[
    SIP/2.0 481 Subscription Does Not Exist
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>

  <label id="subscribe"/>
  <nop test="forgotten" next="forgotten"/>
  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Contact: <sip:server@[local_ip]:[local_port];transport=[transport]>
    Expires: 4294967295
    Content-Length: 0
  ]]></send>
  <send retrans="500"><![CDATA[
    NOTIFY [next_url] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:server@mcptt.example.com>;tag=[pid]-[call_number]
    To:[$subscriber]
    [last_Call-ID:]
    CSeq: 1 NOTIFY
    Contact: <sip:server@[local_ip]:[local_port];transport=[transport]>
    Event: presence
    Subscription-State: active;expires=4294967295
    Content-Type: application/pidf+xml
    Content-Length: [len]

    <presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:p="urn:3gpp:ns:mcpttPresInfo:1.0" entity="[$group]">
    <tuple id="sip:iwf@lmr.example.org"><status><p:affiliation expires="2100-01-01T00:00:00Z"/></status></tuple>
    </presence>
  ]]></send>
  <recv response="200">
    <action><log message="notified"/></action>
  </recv>
  <recv request="SUBSCRIBE">
    <action><ereg search_in="hdr" header="Expires:" regexp="^ *0$" check_it="true" assign_to="x"/></action>
  </recv>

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
