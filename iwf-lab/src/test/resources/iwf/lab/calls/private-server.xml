<?xml version="1.0" encoding="UTF-8"?>
<!-- An MCPTT server that logs each INVITE and MESSAGE. Its user "away" forwards every call, "picky" takes
     only calls that ring, and anybody else answers. A MESSAGE for "nobody" is refused. -->
<scenario name="MCPTT server with private calls">
  <recv request="OPTIONS" optional="true" next="ok">
    <action><log message="probed"/></action>
  </recv>
  <recv request="MESSAGE" optional="true" next="message">
    <action>
      <ereg search_in="body" regexp="sip:nobody@" assign_to="nobody"/>
      <ereg search_in="msg" regexp=".*" assign_to="whole"/>
      <log message="begin"/><log message="[$whole]"/><log message="end"/>
    </action>
  </recv>
  <recv request="INVITE">
    <action>
      <ereg search_in="msg" regexp=";isfocus" check_it="true" assign_to="x"/>
      <ereg search_in="body" regexp="session-type.private" check_it="true" assign_to="x"/>
      <ereg search_in="body" regexp="mcptt-request-uri type=.Normal...mcpttURI.sip:away@" assign_to="away"/>
      <ereg search_in="msg" regexp="Answer-Mode: Auto.*sip:picky@" assign_to="picky"/>
      <ereg search_in="msg" regexp=".*" assign_to="whole"/>
      <log message="begin"/><log message="[$whole]"/><log message="end"/>
    </action>
  </recv>
  <nop test="away" next="away"/>
  <nop test="picky" next="picky"/>
  <send retrans="500"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Contact: <sip:phone@[local_ip]:[local_port]>;+g.3gpp.mcptt
    Content-Type: application/sdp
    Content-Length: [len]

    v=0
    o=- 1 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [local_ip]
    t=0 0
    m=audio [media_port] RTP/AVP 96
    a=rtpmap:96 AMR-WB/16000/1
    m=application [floor_port] udp MCPTT
  ]]></send>
  <recv request="ACK"/>
  <recv request="BYE"/>
  <send next="end"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>

  <label id="away"/>
  <send><![CDATA[
    SIP/2.0 480 Temporarily Unavailable
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Warning: 399 mcptt.example.com "175 call is forwarded"
    Content-Length: 0
  ]]></send>
  <recv request="ACK" next="end"/>

  <label id="picky"/>
  <send><![CDATA[
    SIP/2.0 606 Not Acceptable
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Type: application/vnd.3gpp.mcptt-info+xml
    Content-Length: [len]

    <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params><anyExt>
    <private-call-params><floor-control/><implicit-floor/></private-call-params>
    </anyExt></mcptt-Params></mcpttinfo>
  ]]></send>
  <recv request="ACK" next="end"/>

  <label id="message"/>
  <nop test="nobody" next="nobody"/>
  <label id="ok"/>
  <send next="end"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>

  <label id="nobody"/>
  <send><![CDATA[
    SIP/2.0 404 Not Found
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Warning: 399 mcptt.example.com "141 user unknown"
    Content-Length: 0
  ]]></send>

  <label id="end"/>
  <nop/>
  <Reference variables="x"/>
</scenario>
