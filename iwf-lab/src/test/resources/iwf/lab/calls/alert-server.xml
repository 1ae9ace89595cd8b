<?xml version="1.0" encoding="UTF-8"?>
<!-- An MCPTT server that logs each MESSAGE, and accepts all but those for its user "absent". -->
<scenario name="MCPTT server with alerts">
  <recv request="OPTIONS" optional="true" next="ok">
    <action><log message="probed"/></action>
  </recv>
  <recv request="MESSAGE">
    <action>
      <ereg search_in="body" regexp="mcptt-request-uri type=.Normal...mcpttURI.sip:absent@" assign_to="absent"/>
      <ereg search_in="msg" regexp=".*" assign_to="whole"/>
      <log message="begin"/><log message="[$whole]"/><log message="end"/>
    </action>
  </recv>
  <nop test="absent" next="absent"/>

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

  <label id="absent"/>
  <send><![CDATA[
    SIP/2.0 404 Not Found
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>

  <label id="end"/>
  <nop/>
</scenario>
