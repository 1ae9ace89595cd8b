<?xml version="1.0" encoding="UTF-8"?>
<!-- The server of a group's members, which logs each INVITE, BYE and CANCEL. Its user "busy" refuses, "slow"
     rings for ever, and anybody else answers, and accepts every re-INVITE. -->
<scenario name="MCPTT group members">
  <recv request="OPTIONS" optional="true" next="ok">
    <action><log message="probed"/></action>
  </recv>
  <recv request="MESSAGE" optional="true" next="ok"/>
  <recv request="INVITE">
    <action>
      <ereg search_in="body" regexp="mcptt-request-uri type=.Normal...mcpttURI.sip:busy@" assign_to="busy"/>
      <ereg search_in="body" regexp="mcptt-request-uri type=.Normal...mcpttURI.sip:slow@" assign_to="slow"/>
      <ereg search_in="msg" regexp=".*" assign_to="whole"/>
      <log message="begin"/><log message="[$whole]"/><log message="end"/>
    </action>
  </recv>
  <nop test="busy" next="busy"/>
  <nop test="slow" next="slow"/>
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

  <label id="answered"/>
  <recv request="ACK"/>
  <recv request="BYE" optional="true" next="ok">
    <action>
      <ereg search_in="msg" regexp=".*" assign_to="whole"/>
      <log message="begin"/><log message="[$whole]"/><log message="end"/>
    </action>
  </recv>
  <recv request="INVITE">
    <action>
      <ereg search_in="msg" regexp=".*" assign_to="whole"/>
      <log message="begin"/><log message="[$whole]"/><log message="end"/>
    </action>
  </recv>
  <send next="answered"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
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

  <label id="busy"/>
  <send><![CDATA[
    SIP/2.0 486 Busy Here
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>
  <recv request="ACK" next="end"/>

  <label id="slow"/>
  <send><![CDATA[
    SIP/2.0 180 Ringing
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>
  <recv request="CANCEL">
    <action>
      <ereg search_in="msg" regexp=".*" assign_to="whole"/>
      <log message="begin"/><log message="[$whole]"/><log message="end"/>
    </action>
  </recv>
  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>
  <send><![CDATA[
    SIP/2.0 487 Request Terminated
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    CSeq: 1 INVITE
    Content-Length: 0
  ]]></send>
  <recv request="ACK" next="end"/>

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
</scenario>
